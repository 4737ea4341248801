// The part of a Prolog program that means the same bottom-up, and so can stay on tables.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "prolog/program.hpp"
#include "syntax/ast.hpp"

namespace surmise::formats::popper {

/// What a predicate is, with all that it calls.
enum class Nature : std::uint8_t {
  datalog,
  /// A relation that has only values of the facts, but with tests that ASP lacks or reads in another way.
  finite,
  /// Each variable has a value before a built-in predicate reads it, so one call with no argument bound lists
  /// all its atoms, if they are finitely many.
  relation,
  computed,
};

enum class Reading : std::uint8_t {
  prolog,  ///< A clause is Datalog only if ASP gives it just the answers that Prolog does.
  /// A clause may also compute with integers of 32 bits, build terms, and test a variable before it binds it.
  bottom_up,
};

class DatalogPart {
 public:
  /// `is_built_in` is asked only of predicates that the program does not define.
  DatalogPart(syntax::Symbols& symbols, const prolog::Program& program,
              const std::function<bool(syntax::Signature)>& is_built_in, Reading reading,
              const base::Budget& budget);

  /// Of the definition with this index.
  Nature nature(std::size_t definition) const { return natures_[definition]; }
  /// Moves out the predicates that are Datalog.
  syntax::Program take();

 private:
  const prolog::Program& program_;
  std::vector<Nature> natures_;
  std::vector<std::vector<syntax::Rule>> rules_;
};

/// A rule that never applies, by which a predicate without atoms counts as defined.
syntax::Rule empty_definition(syntax::Symbols& symbols, syntax::Signature predicate, base::Location location);

}  // namespace surmise::formats::popper
