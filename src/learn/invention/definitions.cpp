// Notes which learned predicates a rule defines and reads, and with which types.
#include "learn/invention/definitions.hpp"

namespace surmise::learn::invention {

StoredRule store_rule(const Problem& problem, const space::PartialRule& partial, Score weight, Score cost) {
  StoredRule rule{weight,
                  cost,
                  &partial.head(),
                  {partial.body().begin(), partial.body().end()},
                  {partial.variables().begin(), partial.variables().end()},
                  static_cast<std::size_t>(problem.learned_heads[partial.head().form])};
  for (const space::Placed& literal : rule.body) {
    const int learned = problem.bodies[literal.form].learned;
    if (learned >= 0) (literal.negated ? rule.denies : rule.reads) |= PredicateSet{1} << learned;
  }
  rule.interacts = partial.holds_invented();
  return rule;
}

Score cost_of(const Definitions& definitions) {
  Score cost = 0;
  for (const StoredRule* rule : definitions) cost += rule->cost;
  return cost;
}

bool is_observed(const Problem& problem, std::uint32_t head_form) {
  return !problem.heads[head_form].points.empty() || problem.heads[head_form].observed;
}

bool Signatures::add(const StoredRule& rule) {
  const space::Grammar& grammar = *problem_.grammar;
  bool agrees = add(grammar.head_mode(rule.head->form), grammar.head_forms()[rule.head->form]);
  for (const space::Placed& literal : rule.body) {
    agrees = agrees && add(grammar.body_mode(literal.form), grammar.body_forms()[literal.form]);
  }
  return agrees;
}

bool Signatures::add(const task::Mode& mode, const space::Form& form) {
  if (mode.invented != 0) atoms_.try_emplace(mode.invented, form.atom);
  return allow(mode, form);
}

bool Signatures::allow(const task::Mode& mode, const space::Form& form) const {
  const auto known = atoms_.find(mode.invented);
  return known == atoms_.end() || known->second == form.atom;
}

}  // namespace surmise::learn::invention
