// Tabulates the atoms that the hard examples force, and reads the learned predicates from those tables.
#include "learn/invention/definition_filter.hpp"

#include <algorithm>

#include "learn/invention/well_founded.hpp"

namespace surmise::learn::invention {
namespace {

/// The atoms of a learned predicate whose points are `chosen`.
std::unique_ptr<join::Table> table_of(const Problem& problem, std::size_t predicate, std::size_t arity,
                                      const auto& chosen) {
  std::vector<Value> tuples;
  for (std::size_t form = 0; form < problem.heads.size(); ++form) {
    if (problem.learned_heads[form] != static_cast<int>(predicate)) continue;
    const compile::HeadPoints& head = problem.heads[form];
    for (std::size_t number = 0; number < head.points.size(); ++number) {
      if (chosen(head.points[number]))
        tuples.insert(tuples.end(), head.tuple(number).begin(), head.tuple(number).end());
    }
  }
  return std::make_unique<join::Table>(arity + 1, true, std::move(tuples));
}

}  // namespace

DefinitionFilter::DefinitionFilter(const Problem& problem, const base::Budget& budget)
    : problem_(problem), tester_(problem, budget) {
  if (problem.has_negatives || (problem.shares_worlds && problem.negates_learned)) return;
  std::vector<bool> is_required(problem.conditions.point_count);
  for (const std::vector<compile::Point>& row : problem.conditions.rows) {
    if (row.size() == 1) is_required[row.front()] = true;
  }
  const std::vector<std::size_t> arities = learned_arities(problem);
  for (std::size_t predicate = 0; predicate < arities.size(); ++predicate) {
    const auto tabulate = [&](const auto& chosen) {
      return tables_.emplace_back(table_of(problem, predicate, arities[predicate], chosen)).get();
    };
    forced_.push_back({.certain = tabulate([&](compile::Point point) -> bool { return is_required[point]; }),
                       .impossible = tabulate([&](compile::Point point) {
                         return problem.conditions.effects[point].forbidden;
                       })});
  }
  tester_.read_from(forced_, true);
}

bool DefinitionFilter::is_circular(const StoredRule& rule) const {
  return std::ranges::any_of(rule.body, [&](const space::Placed& literal) {
    return problem_.bodies[literal.form].learned == static_cast<int>(rule.defines) &&
           std::equal(literal.arguments.begin(), literal.arguments.begin() + literal.arity,
                      rule.head->arguments.begin());
  });
}

bool DefinitionFilter::passes(const StoredRule& rule, Work& work) {
  if (problem_.has_negatives) return true;
  if (is_circular(rule) && problem_.control.use(Technique::circular_definitions)) return false;
  if (!is_observed(problem_, rule.head->form) || (!rule.is_plain() && forced_.empty())) return true;
  const Work before = tester_.steps();
  Binding witness{};
  const bool fails = tester_.finds_forbidden(rule.view(), witness);
  work += problem_.tuning().work.branch + tester_.steps() - before;
  return !fails || !problem_.control.use(rule.is_plain() ? Technique::forbidden_definitions
                                                         : Technique::contradicted_definitions);
}

}  // namespace surmise::learn::invention
