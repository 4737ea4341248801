#include "space/rule.hpp"

#include <algorithm>
#include <utility>

#include "task/pattern.hpp"
#include "task/scoring.hpp"

namespace surmise::space {
namespace {

std::string variable_name(const task::Type& type, std::size_t number) {
  return type.variable.empty() ? std::string{static_cast<char>('A' + number)} : type.variable;
}

std::string constant_text(const task::Task& task, const task::Type& type, std::size_t index) {
  return type.spellings.empty() ? task.symbols->to_string(type.constants[index]) : type.spellings[index];
}

task::Part part_of(const task::Task& task, const Literal& literal) {
  return task.bias.bodies[literal.mode].part;
}

/// Each element comes with its conditions, and the variables are named as they first occur in the text.
std::string choice_text(const task::Task& task, Rule rule) {
  const task::ChoiceBounds bounds = task.bias.heads[rule.head.mode].choice;
  for (int element = 0; element < bounds.elements; ++element) rule.body[element].element = element;
  std::ranges::stable_sort(rule.body, {}, [&](const Literal& literal) {
    return part_of(task, literal) == task::Part::body ? bounds.elements : literal.element;
  });
  rule = renumbered(task.bias, std::move(rule));
  std::string head = std::to_string(bounds.lower) + " { ";
  std::string body;
  const char* separator = "";
  for (const Literal& literal : rule.body) {
    const std::string text = to_string(task, task.bias.bodies[literal.mode], literal);
    if (part_of(task, literal) == task::Part::body) {
      body += (body.empty() ? " :- " : ", ") + text;
    } else if (part_of(task, literal) == task::Part::element) {
      head += (literal.element == 0 ? "" : "; ") + text;
      separator = " : ";
    } else {
      head += std::exchange(separator, ", ") + text;
    }
  }
  return head + " } " + std::to_string(bounds.upper) + body + '.';
}

std::string weak_text(const task::Task& task, Rule rule, std::size_t number) {
  rule = renumbered(task.bias, std::move(rule));
  std::string text;
  for (const Literal& literal : rule.body)
    text += (text.empty() ? ":~ " : ", ") + to_string(task, task.bias.bodies[literal.mode], literal);
  const auto name = [&](std::size_t variable) {
    return variable_name(task.bias.type(rule.variables[variable]), variable);
  };
  const task::Mode& head = task.bias.heads[rule.head.mode];
  const std::string weight = head.slots.empty()
                                 ? std::to_string(head.weak.weight)
                                 : (head.weak.weight < 0 ? "-" : "") + name(rule.head.arguments[0]);
  const std::string& tag = task.bias.weak_tag;
  text += ". [" + weight + '@' + std::to_string(head.weak.level) + ", ";
  text += tag.empty() ? std::to_string(number) : tag + '(' + std::to_string(number) + ')';
  for (std::size_t variable = 0; variable < rule.variables.size(); ++variable) text += ", " + name(variable);
  return text + ']';
}

}  // namespace

std::string to_string(const task::Task& task, const task::Mode& mode, const Literal& literal) {
  std::array<std::string, task::most_slots> slots;
  for (std::size_t i = 0; i < mode.slots.size(); ++i) {
    const task::Type& type = task.bias.types[static_cast<std::size_t>(mode.slots[i].type)];
    slots[i] = mode.slots[i].kind == task::SlotKind::constant
                   ? constant_text(task, type, literal.arguments[i])
                   : variable_name(type, literal.arguments[i]);
  }
  std::string atom =
      task::print_pattern(*task.symbols, mode.written_pattern(), std::span(slots).first(mode.slots.size()));
  if (literal.negated || mode.is_written_negated) atom.insert(0, "not ");
  return atom;
}

std::vector<std::pair<std::size_t, task::TypeId>> guards_of(const task::Bias& bias, const Rule& rule) {
  std::vector<std::pair<std::size_t, task::TypeId>> guards;
  const auto add = [&](std::size_t variable, task::TypeId id) {
    const task::Type& type = bias.type(id);
    if (type.numeric || type.name.starts_with(task::auxiliary_prefix)) return;
    if (std::ranges::count(guards, std::pair(variable, id)) == 0) guards.emplace_back(variable, id);
  };
  for (std::size_t i = 0; i < rule.variables.size() && bias.guards; ++i) add(i, rule.variables[i]);
  for (const task::Guard& guard : bias.heads[rule.head.mode].guards)
    add(rule.head.arguments[guard.slot], guard.type);
  for (const Literal& literal : rule.body) {
    for (const task::Guard& guard : bias.bodies[literal.mode].guards)
      add(literal.arguments[guard.slot], guard.type);
  }
  return guards;
}

std::string to_string(const task::Task& task, const Rule& rule, std::size_t number) {
  const task::ModeKind kind = task.bias.heads[rule.head.mode].kind;
  if (kind == task::ModeKind::choice) return choice_text(task, rule);
  if (kind == task::ModeKind::weak) return weak_text(task, rule, number);
  return task.bias.for_prolog ? to_string_in_order(task, in_running_order(task, rule))
                              : to_string_in_order(task, rule);
}

std::string to_string_in_order(const task::Task& task, const Rule& rule) {
  const task::Bias& bias = task.bias;
  const task::Mode& head = bias.heads[rule.head.mode];
  const bool is_constraint = head.kind == task::ModeKind::constraint;
  std::string text = is_constraint ? "" : to_string(task, head, rule.head);
  text.reserve(128);
  const char* separator = is_constraint ? ":- " : " :- ";
  for (const auto& [i, id] : guards_of(bias, rule)) {
    const task::Type& type = bias.type(id);
    text += std::exchange(separator, ", ");
    text += type.name;
    text += '(';
    text += variable_name(type, i);
    text += ')';
  }
  for (const Literal& literal : rule.body) {
    text += std::exchange(separator, ", ");
    text += to_string(task, bias.bodies[literal.mode], literal);
  }
  text += '.';
  return text;
}

syntax::Program scoring_facts(const task::Task& task, const Rule& rule) {
  const auto term = [&](const task::Mode& mode, const Literal& literal) {
    std::vector<syntax::Symbol> slots;
    for (std::size_t i = 0; i < mode.slots.size(); ++i) {
      const task::Slot& slot = mode.slots[i];
      slots.push_back(slot.kind == task::SlotKind::constant
                          ? task.bias.type(slot.type).constants[literal.arguments[i]]
                          : task::scoring_variable(*task.symbols, literal.arguments[i]));
    }
    return task::scoring_term(*task.symbols, mode, literal.negated, slots);
  };
  std::vector<syntax::Symbol> head;
  std::vector<syntax::Symbol> body;
  if (const task::Mode& mode = task.bias.heads[rule.head.mode]; mode.kind == task::ModeKind::atom)
    head.push_back(term(mode, rule.head));
  for (const Literal& literal : rule.body)
    (part_of(task, literal) == task::Part::element ? head : body)
        .push_back(term(task.bias.bodies[literal.mode], literal));
  return task::scoring_facts(*task.symbols, head, body);
}

bool interacts(const task::Task& task, const Rule& rule) {
  const auto is_invented = [&](const Literal& literal) {
    return task.bias.bodies[literal.mode].invented != 0;
  };
  return task.bias.heads[rule.head.mode].invented != 0 || std::ranges::any_of(rule.body, is_invented);
}

}  // namespace surmise::space
