// The values that `#const` gives to names.
#pragma once

#include <map>
#include <span>

#include "base/runtime.hpp"
#include "ground/expression.hpp"

namespace surmise::ground {

class Constants {
 public:
  /// Of two definitions of a name, that of `base` (which may be null) wins, then the earlier program's.
  Constants(syntax::Symbols& symbols, const Constants* base, std::span<const syntax::Program* const> programs,
            const base::Runtime& runtime);

  bool empty() const { return values_.empty(); }
  bool defines(syntax::Name name) const { return values_.contains(name); }

  /// The term with each defined name replaced by its value.
  Symbol substitute(Symbol term, base::Location location) const;
  /// The same for an atom. Constants stand for terms, so an atom without arguments stays as it is.
  Symbol substitute_in_atom(Symbol atom, base::Location location) const {
    return empty() || symbols_.arguments(atom).empty() ? atom : substitute(atom, location);
  }

 private:
  class Resolver;

  syntax::Symbols& symbols_;
  std::map<syntax::Name, Symbol> values_;
};

}  // namespace surmise::ground
