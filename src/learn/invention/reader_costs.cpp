// Lists the cheapest readers. Any that is not listed costs more than the limit of the listing.
#include "learn/invention/reader_costs.hpp"

#include <algorithm>

namespace surmise::learn::invention {
namespace {

/// Whether an argument that one rule derives with the first type can be read by another with the second.
/// Without guards, types are only labels, and keep the two apart only where a predicate must have one list of
/// them.
bool overlap(const Problem& problem, task::TypeId left, task::TypeId right) {
  if (left == right) return true;
  if (problem.guards.empty()) return !problem.task.bias.one_signature_per_invented;
  std::vector<bool> of_left(problem.values.size());
  const join::Table& lefts = *problem.guards[static_cast<std::size_t>(left)];
  const join::Table& rights = *problem.guards[static_cast<std::size_t>(right)];
  for (std::size_t i = 0; i < lefts.size(); ++i) of_left[lefts.tuple(i).back()] = true;
  for (std::size_t i = 0; i < rights.size(); ++i) {
    if (of_left[rights.tuple(i).back()]) return true;
  }
  return false;
}

}  // namespace

ReaderCosts least_reader_costs(SearchContext& context) {
  const Problem& problem = context.problem;
  const space::Grammar& grammar = *problem.grammar;
  // A scoring program gives no bound to list by, so all that is known is that no cost is negative.
  const bool lists = problem.task.bias.cost_model != task::CostModel::program &&
                     problem.control.use(Technique::reader_costs);
  const Score limit =
      lists ? problem.learned_surcharge + problem.tuning().reader_margin * problem.cost_step : -1;

  std::vector<Score> by_body_form(problem.bodies.size(), limit + 1);
  ReaderCosts costs{infinity, std::vector(problem.heads.size(), infinity),
                    problem.negates_learned ? 0 : limit + 1};
  for (const space::Head& head : grammar.heads()) {
    const bool is_target = problem.learned_heads[head.form] < 0;
    if (is_target && std::ranges::count(problem.useful_heads, &head) == 0) continue;
    if (is_target) costs.target = std::min(costs.target, limit + 1);
    for_each_rule(context, head, limit, [&](const space::PartialRule& rule, Score cost) {
      costs.partner = std::min(costs.partner, cost);
      for (const space::Placed& literal : rule.body()) {
        if (problem.bodies[literal.form].learned < 0) continue;
        by_body_form[literal.form] = std::min(by_body_form[literal.form], cost);
        if (is_target) costs.target = std::min(costs.target, cost);
      }
    });
  }

  const auto overlaps = [&](task::TypeId left, task::TypeId right) {
    return !lists || overlap(problem, left, right);
  };
  for (std::size_t head = 0; head < problem.heads.size(); ++head) {
    for (std::size_t body = 0; body < problem.bodies.size() && problem.learned_heads[head] >= 0; ++body) {
      if (problem.bodies[body].learned == problem.learned_heads[head] &&
          by_body_form[body] < costs.by_head_form[head] &&
          std::ranges::equal(grammar.head_forms()[head].types, grammar.body_forms()[body].types, overlaps)) {
        costs.by_head_form[head] = by_body_form[body];
      }
    }
  }
  return costs;
}

}  // namespace surmise::learn::invention
