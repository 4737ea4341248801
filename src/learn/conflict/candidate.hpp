// A rule that the conflict-driven search may choose, with what the limits on a hypothesis ask about it.
#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "base/budget.hpp"
#include "evaluate/hypothesis.hpp"
#include "learn/score.hpp"
#include "space/rule.hpp"

namespace surmise::learn::conflict {

using evaluate::LearnedRule;
using task::Score;

/// One way to use an invented predicate: its index and the types of its arguments.
using InventedUse = std::pair<int, std::vector<task::TypeId>>;

struct CandidateRule {
  LearnedRule rule;
  bool interacts = false;
  std::vector<InventedUse> invented;
  Score loss = 0;  ///< penalties that every hypothesis with this rule pays
  std::optional<space::Rule>
      weak{};  ///< a weak constraint of the modes, which gets its number in a hypothesis
};

/// The cost of a rule, or `infinity` if the bias lets no hypothesis hold a rule that costs so much.
inline Score unless_out_of_reach(const task::Bias& bias, Score cost) {
  return cost >= bias.rule_cost_limit || cost > bias.max_cost.value_or(cost) ? infinity : cost;
}

/// The text of a weak constraint has the given number.
CandidateRule candidate_of(const task::Task& task, const space::CostedRule& costed,
                           const base::Budget& budget, std::size_t number = 1);

/// The weak constraints come last, from the highest level down, and are numbered from 1.
evaluate::Hypothesis hypothesis_of(const task::Task& task, std::vector<CandidateRule> rules);

}  // namespace surmise::learn::conflict
