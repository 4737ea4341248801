// Components of the graph of dependencies between predicates.
#include "ground/schedule.hpp"

#include "ground/graph.hpp"

namespace surmise::ground {

std::vector<Component> schedule(std::span<const Clause* const> clauses, Predicate predicates,
                                const base::Budget& budget) {
  base::Ticker ticker(budget);
  std::vector<Edge> uses;
  for (const Clause* clause : clauses) {
    ticker.tick();
    if (clause->kind == RuleKind::constraint) continue;
    for (const Goal& goal : clause->body.goals) {
      for_each_atom(goal, [&](const Goal& atom) { uses.push_back({clause->head, atom.predicate}); });
    }
  }
  const std::vector<std::uint32_t> number = strong_components(Adjacency(predicates, uses, budget), budget);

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
  for (const Edge& use : uses) {
    if (number[use.from] == number[use.to]) components[number[use.from]].is_recursive = true;
  }
  std::erase_if(components, [](const Component& component) { return component.clauses.empty(); });
  return components;
}

}  // namespace surmise::ground
