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
  /// Each variable has a value before a built-in predicate reads it, so one call with no argument bound lists
  /// all its atoms, if they are finitely many.
  relation,
  computed,
};

class DatalogPart {
 public:
  /// `is_built_in` is asked only of predicates that the program does not define.
  DatalogPart(syntax::Symbols& symbols, const prolog::Program& program,
              const std::function<bool(syntax::Signature)>& is_built_in, const base::Budget& budget);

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
