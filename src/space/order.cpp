// The order in which Prolog can run a body. Each literal waits for its inputs, and a negated one for all its
// variables. Of those that are ready, tests go first, and calls of learned predicates as late as they can.
#include <algorithm>
#include <array>

#include "space/grammar.hpp"

namespace surmise::space {
namespace {

template <class Wanted>
VariableSet variables_in(const task::Mode& mode, const Literal& literal, Wanted wanted) {
  VariableSet variables = 0;
  for (std::size_t i = 0; i < mode.slots.size(); ++i) {
    const task::SlotKind kind = mode.slots[i].kind;
    if (kind != task::SlotKind::constant && wanted(kind)) variables |= VariableSet{1} << literal.arguments[i];
  }
  return variables;
}

}  // namespace

Rule renumbered(const task::Bias& bias, Rule rule) {
  std::vector<std::uint32_t> old_numbers;
  const auto renumber = [&](const task::Mode& mode, Literal& literal) {
    for (std::size_t i = 0; i < mode.slots.size(); ++i) {
      if (mode.slots[i].kind == task::SlotKind::constant) continue;
      const auto number = std::ranges::find(old_numbers, literal.arguments[i]) - old_numbers.begin();
      if (number == std::ssize(old_numbers)) old_numbers.push_back(literal.arguments[i]);
      literal.arguments[i] = static_cast<std::uint32_t>(number);
    }
  };
  // The weight of a weak constraint is written after its body.
  const task::Mode& head = bias.heads[rule.head.mode];
  if (head.kind != task::ModeKind::weak) renumber(head, rule.head);
  for (Literal& literal : rule.body) renumber(bias.bodies[literal.mode], literal);
  if (head.kind == task::ModeKind::weak) renumber(head, rule.head);
  const std::vector<task::TypeId> types = rule.variables;
  for (std::size_t i = 0; i < old_numbers.size(); ++i) rule.variables[i] = types[old_numbers[i]];
  return rule;
}

bool is_learned(const task::Task& task, const task::Mode& body) {
  return body.kind == task::ModeKind::atom &&
         std::ranges::any_of(task.bias.heads, [&](const task::Mode& head) {
           return head.kind == task::ModeKind::atom &&
                  task.symbols->signature(head.pattern) == task.symbols->signature(body.pattern);
         });
}

Rule in_running_order(const task::Task& task, Rule rule) {
  using task::SlotKind;
  const task::Bias& bias = task.bias;
  const auto all = [&](const Literal& literal) {
    return variables_in(bias.bodies[literal.mode], literal, [](SlotKind) { return true; });
  };
  VariableSet bound = variables_in(bias.heads[rule.head.mode], rule.head,
                                   [](SlotKind kind) { return kind != SlotKind::output; });
  // A recursive call may leave a variable of the head unbound, so `not` also waits for a literal that holds
  // it.
  VariableSet awaited = 0;
  for (const Literal& literal : rule.body) awaited |= literal.negated ? 0 : all(literal);

  enum Rank { test, connected, learned, disconnected, waiting };
  const auto rank_of = [&](const Literal& literal) {
    const task::Mode& mode = bias.bodies[literal.mode];
    const VariableSet inputs =
        variables_in(mode, literal, [](SlotKind kind) { return kind == SlotKind::input; });
    if ((inputs & ~bound) != 0 || (literal.negated && (all(literal) & awaited) != 0)) return waiting;
    if (is_learned(task, mode)) return (all(literal) & bound) != 0 ? learned : disconnected;
    if ((all(literal) & ~bound) == 0) return test;
    return (all(literal) & bound) != 0 || mode.slots.size() == 1 ? connected : disconnected;
  };
  for (auto next = rule.body.begin(); next != rule.body.end(); ++next) {
    const auto best = std::ranges::min_element(next, rule.body.end(), {}, rank_of);
    std::rotate(next, best, best + 1);
    if (next->negated) continue;
    bound |= all(*next);
    awaited &= ~all(*next);
  }
  return renumbered(bias, std::move(rule));
}

}  // namespace surmise::space
