// Writes a rule of the space as text, and lists its uses of invented predicates.
#include "learn/conflict/candidate.hpp"

namespace surmise::learn::conflict {

CandidateRule candidate_of(const task::Task& task, const space::CostedRule& costed) {
  const space::Rule& rule = costed.rule;
  CandidateRule candidate{{space::to_string(task, rule), costed.cost}, space::interacts(task, rule)};
  const auto add_use = [&](const task::Mode& mode) {
    if (mode.invented == 0) return;
    InventedUse& use = candidate.invented.emplace_back(mode.invented, std::vector<task::TypeId>());
    for (const task::Slot& slot : mode.slots) use.second.push_back(slot.type);
  };
  add_use(task.bias.heads[rule.head.mode]);
  for (const space::Literal& literal : rule.body) add_use(task.bias.bodies[literal.mode]);
  return candidate;
}

}  // namespace surmise::learn::conflict
