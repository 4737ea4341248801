// Components of the graph of dependencies between predicates.
#include "ground/schedule.hpp"

#include "base/components.hpp"

namespace surmise::ground {
namespace {

std::vector<std::uint32_t>& list_for(const Goal& atom, Readers& readers) {
  std::vector<Symbol> tuple;
  for (const Expression& term : atom.terms) {
    if (term.kind != Expression::Kind::constant) return readers.of_any;
    tuple.push_back(term.symbol);
  }
  return tuple.empty() ? readers.of_any : readers.of_tuple[tuple];
}

}  // namespace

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

  budget.expect(predicates * sizeof(Component));
  std::vector<Component> components(predicates + 1);
  constexpr std::uint32_t unlisted = UINT32_MAX;
  std::vector<std::uint32_t> place(predicates, unlisted);
  const auto place_of = [&](Predicate head) {
    Component& component = components[number[head]];
    if (place[head] == unlisted) {
      place[head] = static_cast<std::uint32_t>(component.heads.size());
      component.heads.push_back(head);
      component.readers.emplace_back();
    }
    return place[head];
  };
  for (const Clause* clause : clauses) {
    ticker.tick();
    if (clause->kind == RuleKind::constraint) {
      components.back().clauses.push_back(clause);
      continue;
    }
    Component& component = components[number[clause->head]];
    for (const Goal& goal : clause->body.goals) {
      for_each_atom(goal, [&](const Goal& atom) {
        if (number[atom.predicate] != number[clause->head]) return;
        component.is_recursive = true;
        const std::uint32_t read = place_of(atom.predicate);
        list_for(atom, component.readers[read])
            .push_back(static_cast<std::uint32_t>(component.clauses.size()));
      });
    }
    component.writes.push_back(place_of(clause->head));
    component.clauses.push_back(clause);
  }
  std::erase_if(components, [](const Component& component) { return component.clauses.empty(); });
  return components;
}

}  // namespace surmise::ground
