// Looks at the shape of a clause alone, so a place that it finds may still make only a few terms.
#include "ground/new_terms.hpp"

#include <algorithm>

namespace surmise::ground {

std::optional<base::Location> place_of_new_terms(const Clause& clause) {
  const auto is_compound = [](const Expression& term) { return !term.arguments.empty(); };
  const std::vector<Expression>& head = clause.body.outputs;
  if (const auto term = std::ranges::find_if(head, is_compound); term != head.end()) return term->location;
  for (const Goal& goal : clause.body.goals) {
    if (goal.kind == Goal::Kind::range) return goal.location;
    if (goal.aggregate && std::ranges::count(goal.aggregate->guards, syntax::Relation::equal) != 0)
      return goal.aggregate->location;
    if (goal.kind != Goal::Kind::comparison || goal.relation != syntax::Relation::equal) continue;
    const auto term = std::ranges::find_if(goal.terms, is_compound);
    if (term != goal.terms.end()) return term->location;
  }
  return std::nullopt;
}

}  // namespace surmise::ground
