// What Popper's bias.pl declares. The file is an ASP program, so this is read from its model.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "formats/reader.hpp"

namespace surmise::formats::popper {

struct Predicate {
  syntax::Signature signature;
  std::vector<std::vector<std::string>> typings;  ///< empty if it is untyped
  base::Location location;
  std::vector<bool> inputs;  ///< by argument; empty if it has no direction
};

/// The atoms of an answer set, by predicate.
using Model = std::map<syntax::Signature, std::vector<syntax::Symbol>>;

struct Declarations {
  std::vector<Predicate> heads;  ///< in term order, like `bodies`
  std::vector<Predicate> bodies;
  int max_vars = 6;
  int max_body = 10;
  int max_clauses = 2;
  bool recursion = false;
  bool invention = false;
  bool non_datalog = false;

  /// The rules and constraints that speak of a candidate rule, with the file's constants.
  syntax::Program on_rules;
  /// Of the rest of the file.
  Model model;

  /// Whether a body may hold this head predicate.
  bool is_recursive(syntax::Signature head) const;
};

/// Warns of what is not honoured, or declares nothing. Throws InputError.
Declarations read_declarations(const ReadJob& job, base::SourceId source);

}  // namespace surmise::formats::popper
