// Components of the graph of dependencies between predicates.
#include "ground/schedule.hpp"

#include "base/components.hpp"

namespace surmise::ground {

std::vector<Component> schedule(std::span<const Clause* const> clauses, Predicate predicates,
                                const base::Budget& budget) {
  base::Ticker ticker(budget);
  const auto uses = base::IndexLists::group(predicates, [&](auto add) {
    for (const Clause* clause : clauses) {
      ticker.tick();
      if (clause->kind == RuleKind::constraint) continue;
      for (const Goal& goal : clause->body.goals) {
        for_each_atom(goal, [&](const Goal& atom) { add(clause->head, atom.predicate); });
      }
    }
  });
  const std::vector<std::uint32_t> number = base::strong_components(uses);

  std::vector<Component> components(predicates + 1);
  std::vector<bool> listed(predicates);
  for (const Clause* clause : clauses) {
    const bool has_head = clause->kind != RuleKind::constraint;
    Component& component = has_head ? components[number[clause->head]] : components.back();
    component.clauses.push_back(clause);
    if (has_head && !listed[clause->head]) {
      listed[clause->head] = true;
      component.heads.push_back(clause->head);
    }
  }
  for (Predicate head = 0; head < predicates; ++head) {
    for (const Predicate used : uses[head]) {
      if (number[head] == number[used]) components[number[head]].is_recursive = true;
    }
  }
  std::erase_if(components, [](const Component& component) { return component.clauses.empty(); });
  return components;
}

}  // namespace surmise::ground
