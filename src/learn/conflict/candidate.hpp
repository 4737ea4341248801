// A rule that the conflict-driven search may choose, with what the limits on a hypothesis ask about it.
#pragma once

#include <utility>
#include <vector>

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
};

/// The cost of a rule, or `infinity` if the bias lets no hypothesis hold a rule that costs so much.
inline Score unless_out_of_reach(const task::Bias& bias, Score cost) {
  return cost >= bias.rule_cost_limit || cost > bias.max_cost.value_or(cost) ? infinity : cost;
}

CandidateRule candidate_of(const task::Task& task, const space::CostedRule& costed);

}  // namespace surmise::learn::conflict
