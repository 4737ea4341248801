// The graph of which predicates the rules of some programs derive from which.
#pragma once

#include <map>
#include <set>
#include <span>

#include "base/budget.hpp"
#include "syntax/ast.hpp"

namespace surmise::learn::compile {

using Predicates = std::set<syntax::Signature>;

class Dependencies {
 public:
  Dependencies(const syntax::Symbols& symbols, std::span<const syntax::Program* const> programs,
               const base::Budget& budget);

  /// These predicates, and all that depend on them.
  Predicates above(Predicates predicates) const { return closure(std::move(predicates), readers_); }
  /// These predicates, and all that they depend on.
  Predicates below(Predicates predicates) const { return closure(std::move(predicates), inputs_); }
  /// The predicates on a cycle through anything but positive literals.
  Predicates unstratified() const;

 private:
  using Edges = std::map<syntax::Signature, Predicates>;

  static Predicates closure(Predicates predicates, const Edges& edges);

  Edges readers_;
  Edges inputs_;
  std::set<std::pair<syntax::Signature, syntax::Signature>> not_monotone_;  ///< heads with their inputs
};

}  // namespace surmise::learn::compile
