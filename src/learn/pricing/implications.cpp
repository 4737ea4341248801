// A verdict is stored under the head and the literals, with the body's variables numbered as they first
// occur.
#include "learn/pricing/implications.hpp"

#include <algorithm>
#include <cstring>

namespace surmise::learn::pricing {
namespace {

constexpr std::size_t literal_width = 1 + task::most_slots / sizeof(Value);
constexpr std::size_t pair_width = 1 + 2 * literal_width;

}  // namespace

Implications::Implications(const Problem& problem, const base::Budget& budget)
    : problem_(problem), control_(problem.control), tester_(problem, budget), keys_(pair_width) {}

bool Implications::refute(const RuleView& rule) {
  const space::Placed& opposite = rule.body.back();
  if (!control_.is_on(Technique::implied_literals) || problem_.bodies[opposite.form].learned >= 0 ||
      problem_.heads[rule.head->form].strict->size() != 0) {
    return false;
  }
  const VariableSet needed = opposite.variables & ~join::first_variables(rule.head->variables.size());
  const auto implies = [&](const space::Placed& earlier) {
    return !earlier.negated && problem_.bodies[earlier.form].table &&
           (earlier.variables & opposite.variables) != 0 && (needed & ~earlier.variables) == 0 &&
           is_harmless(rule, std::array{earlier, opposite});
  };
  return ((needed == 0 && is_harmless(rule, {&opposite, 1})) ||
          std::any_of(rule.body.begin(), rule.body.end() - 1, implies)) &&
         control_.use(Technique::implied_literals);
}

/// Whether the rule's head with this body derives no point that hurts.
bool Implications::is_harmless(const RuleView& rule, std::span<const space::Placed> body) {
  std::array<Value, pair_width> key{static_cast<Value>(rule.head - problem_.grammar->heads().data())};
  std::array<Variable, task::most_variables> names{};
  const std::size_t head_variables = rule.head->variables.size();
  Variable named = 0;
  for (std::size_t i = 0; i < body.size(); ++i) {
    space::Arguments arguments{};
    for (std::size_t slot = 0; slot < body[i].arity; ++slot) {
      const Variable variable = arguments[slot] = body[i].arguments[slot];
      if (variable < head_variables || variable == join::Query::nothing) continue;
      if (names[variable] == 0) names[variable] = ++named;
      arguments[slot] = static_cast<Variable>(head_variables + names[variable] - 1);
    }
    key[1 + i * literal_width] = body[i].form * 2 + (body[i].negated ? 2 : 1);
    std::memcpy(&key[2 + i * literal_width], arguments.data(), task::most_slots);
  }
  if (const std::uint32_t known = keys_.find(key.data()); known != join::TupleMap::absent)
    return verdicts_[known];

  const compile::HeadPoints& points = problem_.heads[rule.head->form];
  const RuleView part{rule.head, body, rule.types};
  Binding witness{};
  const bool verdict =
      !tester_.reaches(part, *points.forbidden, witness) && !tester_.reaches(part, *points.harmful, witness);
  if (keys_.size() < problem_.tuning().most_implications) {
    verdicts_.push_back(verdict);
    keys_.insert(key.data());
  }
  return verdict;
}

}  // namespace surmise::learn::pricing
