// A hypothesis, and how it fares on a task's examples.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "task/task.hpp"

namespace surmise::evaluate {

using task::Score;

/// Rules are kept as text, so that what is checked is what the user is shown.
struct LearnedRule {
  std::string text;
  Score cost = 0;
  std::vector<syntax::Symbol> traits{};  ///< see task/final_cost.hpp
  friend bool operator==(const LearnedRule&, const LearnedRule&) = default;
};

using Hypothesis = std::vector<LearnedRule>;

inline Score cost_of(const Hypothesis& hypothesis) {
  Score cost = 0;
  for (const LearnedRule& rule : hypothesis) cost += rule.cost;
  return cost;
}

struct Assessment {
  std::vector<std::size_t> uncovered;  ///< examples that fail or have a wrong atom, in order
  std::size_t hard_failures = 0;
  std::size_t wrong_atoms = 0;  ///< in the uncovered examples
  Score penalty = 0;
  std::vector<std::size_t> wrong_labels{};  ///< of a task that has labels, in order
  // Under a Prolog background: see `Outcome`.
  std::size_t past_limit = 0;
  bool needs_guards = false;
  /// The orderings that are not met, in order. They count in `hard_failures` and `penalty` as examples do.
  std::vector<std::size_t> unmet{};
  Score final_cost =
      0;  ///< the part of `penalty` that is due to `Bias::final_cost`; the evaluator leaves it at 0

  std::size_t failures() const { return uncovered.size() + unmet.size(); }
};

}  // namespace surmise::evaluate
