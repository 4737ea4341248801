// Changes to one given rule, for searches that do not walk the whole space.
#pragma once

#include <deque>
#include <functional>

#include "space/partial_rule.hpp"

namespace surmise::space {

/// Bodies may come in any order that numbers the variables as they first occur. Not for
/// CostModel::program.
class Editor {
 public:
  Editor(const Grammar& grammar, const base::Budget& budget)
      : partial_(grammar, nullptr), refinements_(grammar, budget) {}

  /// Visits each rule of the space that is this one with a further literal on its own variables.
  void for_each_test(const Head& head, std::span<const Placed> body,
                     const std::function<void(const PartialRule&, Score cost)>& visit);
  /// The rule as the refinement operator would write it. Tries every order, so the body should be short.
  const PartialRule& canonical(const Head& head, std::span<const Placed> body);

 private:
  void load(const Head& head, std::span<const Placed> body);

  PartialRule partial_;
  Refinements refinements_;
  std::deque<Refinement> taken_;  ///< the partial rule points at them
};

}  // namespace surmise::space
