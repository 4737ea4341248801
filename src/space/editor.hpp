// Changes to one given rule, for searches that do not walk the whole space.
#pragma once

#include <deque>
#include <functional>

#include "space/partial_rule.hpp"

namespace surmise::space {

/// Bodies may come in any order, and their own variables may have any numbers. Not for CostModel::program,
/// nor for choice rules.
class Editor {
 public:
  Editor(const Grammar& grammar, const base::Budget& budget)
      : partial_(grammar, nullptr), refinements_(grammar, budget) {}

  const PartialRule& partial() const { return partial_; }

  /// Makes this the partial rule, with its variables numbered as they first occur. Returns whether the hard
  /// limits admit each literal after those before it.
  bool load(const Head& head, std::span<const Placed> body);
  /// The same, with the rule as the refinement operator would write it.
  bool load_canonical(const Head& head, std::span<const Placed> body);

  /// The refinements whose newest variable is the `count`th or, if that is the head's last, all on the head.
  const std::vector<Refinement>& opened_by(std::size_t count) {
    return refinements_.opened_by(partial_.variables().first(count), partial_.head().variables.size());
  }
  /// The refinement must stay where it is until it is popped.
  void push(const Refinement& refinement) { partial_.push(refinement, partial_.tally_with(refinement)); }
  void pop() { partial_.pop(); }

  /// Visits each rule of the space that is this one with a further literal on its own variables.
  void for_each_test(const Head& head, std::span<const Placed> body,
                     const std::function<void(const PartialRule&, Score cost)>& visit);

 private:
  PartialRule partial_;
  Refinements refinements_;
  std::deque<Refinement> taken_;  ///< the partial rule points at them
};

}  // namespace surmise::space
