// What Popper's bias.pl declares. The file is an ASP program, so this is read from its model.
#pragma once

#include <string>
#include <vector>

#include "formats/reader.hpp"

namespace surmise::formats::popper {

struct Predicate {
  syntax::Signature signature;
  std::vector<std::vector<std::string>> typings;  ///< empty if it is untyped
  base::Location location;
};

struct Declarations {
  std::vector<Predicate> heads;  ///< in term order, like `bodies`
  std::vector<Predicate> bodies;
  std::vector<std::string> single_variable_types;
  int max_vars = 6;
  int max_body = 10;
  int max_clauses = 2;
  bool recursion = false;
  bool invention = false;
};

/// Warns of what is not honoured, or declares nothing. Throws InputError.
Declarations read_declarations(const ReadJob& job, base::SourceId source);

}  // namespace surmise::formats::popper
