#include "space/rule.hpp"

#include <algorithm>
#include <utility>

#include "task/pattern.hpp"

namespace surmise::space {
namespace {

std::string variable_name(std::size_t number) {
  return {static_cast<char>('A' + number)};
}

}  // namespace

std::string to_string(const task::Task& task, const task::Mode& mode, const Literal& literal) {
  std::array<std::string, task::most_slots> slots;
  for (std::size_t i = 0; i < mode.slots.size(); ++i) {
    const task::Type& type = task.bias.types[static_cast<std::size_t>(mode.slots[i].type)];
    slots[i] = mode.slots[i].kind == task::SlotKind::constant
                   ? task.symbols->to_string(type.constants[literal.arguments[i]])
                   : variable_name(literal.arguments[i]);
  }
  std::string atom =
      task::print_pattern(*task.symbols, mode.pattern, std::span(slots).first(mode.slots.size()));
  if (literal.negated) atom.insert(0, "not ");
  return atom;
}

std::string to_string(const task::Task& task, const Rule& rule) {
  const task::Bias& bias = task.bias;
  const task::Mode& head = bias.heads[rule.head.mode];
  const bool is_constraint = head.kind == task::ModeKind::constraint;
  std::string text = is_constraint ? "" : to_string(task, head, rule.head);
  text.reserve(128);
  const char* separator = is_constraint ? ":- " : " :- ";
  for (std::size_t i = 0; i < rule.variables.size() && bias.guards; ++i) {
    text += std::exchange(separator, ", ");
    text += bias.types[static_cast<std::size_t>(rule.variables[i])].name;
    text += '(';
    text += variable_name(i);
    text += ')';
  }
  for (const Literal& literal : rule.body) {
    text += std::exchange(separator, ", ");
    text += to_string(task, bias.bodies[literal.mode], literal);
  }
  text += '.';
  return text;
}

bool interacts(const task::Task& task, const Rule& rule) {
  const auto is_learned = [&](const Literal& literal) {
    const task::Mode& mode = task.bias.bodies[literal.mode];
    return mode.kind == task::ModeKind::atom &&
           std::ranges::any_of(task.bias.heads, [&](const task::Mode& head) {
             return head.kind == task::ModeKind::atom &&
                    task.symbols->signature(head.pattern) == task.symbols->signature(mode.pattern);
           });
  };
  return task.bias.heads[rule.head.mode].invented != 0 || std::ranges::any_of(rule.body, is_learned);
}

}  // namespace surmise::space
