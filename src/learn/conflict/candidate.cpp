// Writes a rule of the space as text, and lists what the limits on a hypothesis ask about it.
#include "learn/conflict/candidate.hpp"

#include <algorithm>

#include "task/final_cost.hpp"

namespace surmise::learn::conflict {

CandidateRule candidate_of(const task::Task& task, const space::CostedRule& costed,
                           const base::Budget& budget, std::size_t number) {
  const space::Rule& rule = costed.rule;
  CandidateRule candidate{{space::to_string(task, rule, number), costed.cost}, space::interacts(task, rule)};
  if (task.bias.heads[rule.head.mode].kind == task::ModeKind::weak) candidate.weak = rule;
  if (task.bias.final_cost)
    candidate.rule.traits = task.bias.final_cost->traits_of(space::scoring_facts(task, rule), budget);
  const auto add_use = [&](const task::Mode& mode) {
    if (mode.invented == 0) return;
    InventedUse& use = candidate.invented.emplace_back(mode.invented, std::vector<task::TypeId>());
    for (const task::Slot& slot : mode.slots) use.second.push_back(slot.type);
  };
  add_use(task.bias.heads[rule.head.mode]);
  for (const space::Literal& literal : rule.body) add_use(task.bias.bodies[literal.mode]);
  return candidate;
}

evaluate::Hypothesis hypothesis_of(const task::Task& task, std::vector<CandidateRule> rules) {
  std::ranges::stable_sort(rules, std::greater(), [&](const CandidateRule& candidate) {
    return candidate.weak ? task.bias.heads[candidate.weak->head.mode].weak.level : infinity;
  });
  evaluate::Hypothesis hypothesis;
  std::size_t number = 0;
  for (CandidateRule& candidate : rules) {
    if (candidate.weak) candidate.rule.text = space::to_string(task, *candidate.weak, ++number);
    hypothesis.push_back(std::move(candidate.rule));
  }
  return hypothesis;
}

}  // namespace surmise::learn::conflict
