#include "learn/sweep/body.hpp"

#include <algorithm>
#include <map>
#include <tuple>

#include "task/task.hpp"

namespace surmise::learn::sweep {
namespace {

/// The parts of a body with their constants, each after the part that brings its variables, and those on one
/// variable together.
std::vector<space::Literal> literals_of(const Dataset& data, const Body& body) {
  std::map<std::vector<std::uint32_t>, space::Literal> by_path;
  for (const auto& [index, step] : body) {
    const Test& test = data.tests[index];
    std::vector<std::uint32_t> path;
    for (std::uint32_t part = test.part; part != none; part = data.parts[part].parent)
      path.insert(path.begin(), part);
    space::Literal& own = by_path[path] = data.parts[test.part].literal;
    if (!test.constants.empty()) {
      const bool constant_leads = data.task->bias.bodies[own.mode].slots[0].kind == task::SlotKind::constant;
      own.arguments[constant_leads ? 0 : 1] = test.constants[step];
    }
    for (path.pop_back(); !path.empty(); path.pop_back()) by_path[path] = data.parts[path.back()].literal;
  }
  std::vector<space::Literal> literals;
  literals.reserve(by_path.size());
  for (const auto& entry : by_path) literals.push_back(entry.second);
  return literals;
}

space::Rule to_rule(const Dataset& data, const Clause& clause) {
  const task::Bias& bias = data.task->bias;
  space::Rule rule{data.targets[clause.target].literal, literals_of(data, clause.body), {}};
  std::map<std::uint32_t, std::uint32_t> numbers;
  const auto renumber = [&](const task::Mode& mode, space::Literal& literal) {
    for (std::size_t i = 0; i < mode.slots.size(); ++i) {
      if (mode.slots[i].kind == task::SlotKind::constant) continue;
      const auto [entry, is_new] = numbers.try_emplace(literal.arguments[i], numbers.size());
      if (is_new) rule.variables.push_back(mode.slots[i].type);
      literal.arguments[i] = entry->second;
    }
  };
  renumber(bias.heads[rule.head.mode], rule.head);
  for (space::Literal& literal : rule.body) renumber(bias.bodies[literal.mode], literal);
  return rule;
}

}  // namespace

Body with(Body body, Condition condition) {
  const auto place = std::ranges::lower_bound(body, condition.test, {}, &Condition::test);
  if (place != body.end() && place->test == condition.test) {
    *place = condition;
  } else {
    body.insert(place, condition);
  }
  return body;
}

evaluate::Hypothesis to_hypothesis(const Dataset& data, std::vector<Clause> clauses) {
  std::ranges::stable_sort(clauses, {}, &Clause::target);
  evaluate::Hypothesis hypothesis;
  Shape shape(data);
  for (const Clause& clause : clauses) {
    shape.assign(clause.body);
    hypothesis.push_back({space::to_string(*data.task, to_rule(data, clause)),
                          data.targets[clause.target].cost + shape.cost()});
  }
  return hypothesis;
}

Shape::Shape(const Dataset& data)
    : data_(data),
      bias_(data.task->bias),
      users_(data.parts.size()),
      uses_(bias_.bodies.size()),
      of_type_(bias_.types.size()),
      binders_(data.head_variables),
      variables_(static_cast<int>(data.head_variables)),
      counted_variables_(variables_) {
  for (std::size_t i = 0; i < data.head_variables; ++i)
    ++of_type_[static_cast<std::size_t>(data.variables[i])];
}

void Shape::assign(const Body& body) {
  for (const Condition& condition : assigned_) remove(condition.test);
  assigned_ = body;
  for (const Condition& condition : assigned_) add(condition.test);
}

bool Shape::fits(const Target& target) const {
  return broken_limits_ == 0 && target.cost + cost_ < bias_.rule_cost_limit;
}

space::VariableSet Shape::unbound() const {
  space::VariableSet unbound = 0;
  for (std::size_t i = 0; i < binders_.size() && !bias_.guards; ++i) {
    if (binders_[i] == 0) unbound |= space::VariableSet{1} << i;
  }
  return unbound;
}

void Shape::count(std::uint32_t test, int change) {
  for (std::uint32_t part = data_.tests[test].part; part != none; part = data_.parts[part].parent) {
    if ((users_[part] += change) != (change > 0 ? 1 : 0)) return;
    count_part(data_.parts[part], change);
  }
}

void Shape::count_against(int& used, int change, int limit) {
  broken_limits_ -= used > limit ? 1 : 0;
  used += change;
  broken_limits_ += used > limit ? 1 : 0;
}

void Shape::count_part(const Part& part, int change) {
  const task::Mode& mode = bias_.bodies[part.literal.mode];
  const bool negated = part.literal.negated;
  cost_ += change * part.cost;
  count_against(literals_, change, bias_.max_body);
  count_against(uses_[part.literal.mode][negated ? 1 : 0], change,
                negated ? mode.max_negative : mode.max_positive);
  count_against(uses_[part.literal.mode][2], change, mode.recall);
  for (const task::TypeId type : part.brings) {
    const bool numeric = bias_.type(type).numeric;
    count_against(variables_, change, task::most_variables);
    if (!numeric) count_against(counted_variables_, change, bias_.max_variables);
    if (numeric || std::ranges::count(bias_.single_variable_types, type) != 0)
      count_against(of_type_[static_cast<std::size_t>(type)], change, 1);
  }
  for (std::size_t i = 0; i < binders_.size(); ++i) binders_[i] += (part.binds >> i & 1) != 0 ? change : 0;
}

}  // namespace surmise::learn::sweep
