// Learning by its definition: the evaluator judges every set of rules, the cheapest sets first.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "evaluate/hypothesis.hpp"

namespace surmise::test {

struct SpaceRule {
  evaluate::LearnedRule rule;
  bool interacts = false;
  std::map<int, std::vector<task::TypeId>> invented;  ///< the types that it gives each invented predicate
};

/// The rules of the modes, but at most `most` of them, and the listed ones, by rising cost.
std::vector<SpaceRule> whole_space(const task::Task& task, std::size_t most = SIZE_MAX);

/// Whether the rules keep the limits on a hypothesis as a whole.
bool within_limits(const task::Bias& bias, const std::vector<const SpaceRule*>& rules);

struct BruteForce {
  std::optional<task::Score> best_score;
  evaluate::Hypothesis best;
  bool complete = false;                       ///< if so, `best_score` is the least, or there is none
  std::vector<evaluate::Hypothesis> optima{};  ///< all of the best score, if they are wanted
};

/// Gives up after `most_sets` of rules.
BruteForce learn_by_brute_force(const task::Task& task, const std::vector<SpaceRule>& rules, int most_sets,
                                bool wants_all = false);

/// Nothing if the task's final cost forbids the hypothesis.
std::optional<task::Score> final_cost_of(const task::Task& task, const evaluate::Hypothesis& hypothesis);

/// Without the number that a weak constraint of the modes has among its terms.
evaluate::LearnedRule unnumbered(evaluate::LearnedRule rule);

}  // namespace surmise::test
