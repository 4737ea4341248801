// Lists every literal over a fixed set of typed variables, and tests each subset against each limit.
#include "space/brute_force.hpp"

#include <algorithm>
#include <numeric>
#include <set>

#include "task/pattern.hpp"

namespace surmise::test {
namespace {

using space::Literal;
using space::Rule;
using task::Bias;
using task::Mode;
using task::ModeKind;
using task::Score;
using task::SlotKind;

/// A set of variables, as bits.
using Variables = unsigned;

template <class Keep>
Variables variables_where(const Mode& mode, const Literal& literal, Keep keep) {
  Variables found = 0;
  for (std::size_t i = 0; i < mode.slots.size(); ++i) {
    if (mode.slots[i].kind != SlotKind::constant && keep(i)) found |= 1U << literal.arguments[i];
  }
  return found;
}

Variables variables_of(const Mode& mode, const Literal& literal) {
  return variables_where(mode, literal, [](std::size_t) { return true; });
}

bool has_two_orders(const Mode& mode) {
  return mode.symmetric && mode.slots.size() == 2 && mode.slots[0].type == mode.slots[1].type &&
         mode.slots[0].kind != SlotKind::constant && mode.slots[1].kind != SlotKind::constant;
}

void fill(const Bias& bias, const Mode& mode, const std::vector<task::TypeId>& variables, Literal literal,
          std::size_t slot, std::vector<Literal>& literals) {
  if (slot == mode.slots.size()) {
    if (!has_two_orders(mode) || literal.arguments[0] <= literal.arguments[1]) literals.push_back(literal);
    return;
  }
  const task::TypeId type = mode.slots[slot].type;
  const bool is_constant = mode.slots[slot].kind == SlotKind::constant;
  const Variables taken = variables_where(mode, literal, [&](std::size_t i) { return i < slot; });
  const std::size_t count =
      is_constant ? bias.types[static_cast<std::size_t>(type)].constants.size() : variables.size();
  for (std::uint32_t value = 0; value < count; ++value) {
    if (!is_constant && (variables[value] != type || (mode.distinct && (taken >> value & 1) != 0))) continue;
    literal.arguments[slot] = value;
    fill(bias, mode, variables, literal, slot + 1, literals);
  }
}

std::vector<Literal> atoms_of(const Bias& bias, const std::vector<Mode>& modes,
                              const std::vector<task::TypeId>& variables) {
  std::vector<Literal> literals;
  for (std::uint32_t mode = 0; mode < modes.size(); ++mode)
    fill(bias, modes[mode], variables, {mode}, 0, literals);
  return literals;
}

/// The variables reached from `start`, where `gives(literal, reached)` is what one literal adds.
template <class Gives>
Variables closure(const Rule& rule, Variables start, Gives gives) {
  for (std::size_t round = 0; round < rule.body.size(); ++round) {
    for (const Literal& literal : rule.body) start |= gives(literal, start);
  }
  return start;
}

bool variables_are_in_order(const task::Task& task, const Rule& rule) {
  const Bias& bias = task.bias;
  const Variables all = (1U << rule.variables.size()) - 1;
  const Variables head = variables_of(bias.heads[rule.head.mode], rule.head);
  const auto in = [&](const Literal& literal) { return variables_of(bias.bodies[literal.mode], literal); };
  const auto inputs = [&](const Literal& literal) {
    const Mode& mode = bias.bodies[literal.mode];
    return variables_where(mode, literal,
                           [&](std::size_t i) { return mode.slots[i].kind == SlotKind::input; });
  };
  const auto binds = [&](const Literal& literal, Variables bound) -> Variables {
    const Mode& mode = bias.bodies[literal.mode];
    if (mode.kind == ModeKind::atom) return literal.negated ? 0 : in(literal);
    const auto assigned = task::assigned_slot(*task.symbols, mode.pattern);
    const Variables read = variables_where(mode, literal, [&](std::size_t i) { return i != assigned; });
    return (read & ~bound) == 0 ? in(literal) : 0;
  };
  const auto links = [&](const Literal& literal, Variables linked) {
    return (in(literal)&linked) != 0 ? in(literal) : 0;
  };
  const auto feeds = [&](const Literal& literal, Variables fed) {
    return (inputs(literal) & ~fed) == 0 ? in(literal) : 0;
  };
  return closure(rule, head, feeds) == all && (bias.guards || closure(rule, 0, binds) == all) &&
         (!bias.linked || closure(rule, head, links) == all) &&
         std::ranges::all_of(bias.single_variable_types,
                             [&](auto type) { return std::ranges::count(rule.variables, type) == 1; });
}

struct Uses {
  int positive = 0;
  int negative = 0;
  const Mode* mode = nullptr;
};

/// By predicate under Inspire's costs, and otherwise by mode.
std::map<std::uint32_t, Uses> count_uses(const task::Task& task, const Rule& rule) {
  std::map<std::uint32_t, Uses> uses;
  for (const Literal& literal : rule.body) {
    const Mode& mode = task.bias.bodies[literal.mode];
    Uses& counted = uses[task.bias.cost_model == task::CostModel::inspire
                             ? static_cast<std::uint32_t>(task.symbols->signature(mode.pattern).name)
                             : literal.mode];
    ++(literal.negated ? counted.negative : counted.positive);
    counted.mode = &mode;
  }
  return uses;
}

bool uses_are_in_order(const task::Task& task, const Rule& rule) {
  for (const auto& [key, uses] : count_uses(task, rule)) {
    if (uses.positive > uses.mode->max_positive || uses.negative > uses.mode->max_negative) return false;
    if (uses.positive + uses.negative > uses.mode->recall) return false;
  }
  std::map<int, const Mode*> invented;
  const auto agrees = [&](const Mode& mode) {
    return mode.invented == 0 ||
           std::ranges::equal(invented.emplace(mode.invented, &mode).first->second->slots, mode.slots, {},
                              &task::Slot::type, &task::Slot::type);
  };
  return agrees(task.bias.heads[rule.head.mode]) &&
         std::ranges::all_of(rule.body,
                             [&](const Literal& literal) { return agrees(task.bias.bodies[literal.mode]); });
}

Score inspire_variable_cost(const Bias& bias, const Rule& rule) {
  const task::Settings& costs = bias.settings;
  const auto beyond = [](auto count, int free) {
    return std::max<Score>(0, static_cast<Score>(count) - free);
  };
  Score cost = costs.cost_vars * beyond(rule.variables.size(), costs.free_vars);
  for (const task::TypeId type : std::set(rule.variables.begin(), rule.variables.end())) {
    cost += costs.cost_type_usedmorethantwice * beyond(std::ranges::count(rule.variables, type), 2);
  }
  for (std::uint32_t variable = 0; variable < rule.variables.size(); ++variable) {
    const auto positions_in = [&](const Mode& mode, const Literal& literal) {
      return std::count(literal.arguments.begin(), literal.arguments.begin() + mode.slots.size(), variable);
    };
    const auto in_head = positions_in(bias.heads[rule.head.mode], rule.head);
    auto positions = in_head;
    int literals = 0;
    for (const Literal& literal : rule.body) {
      positions += positions_in(bias.bodies[literal.mode], literal);
      literals += positions_in(bias.bodies[literal.mode], literal) > 0 ? 1 : 0;
    }
    if (literals == 0) cost += costs.cost_varonlyhead;
    if (literals == 1 && in_head == 0) cost += costs.cost_varonlyoncebody;
    cost += costs.cost_var_boundmorethantwice * beyond(positions, 2);
  }
  return cost;
}

Score inspire_cost(const task::Task& task, const Rule& rule) {
  const task::Settings& costs = task.bias.settings;
  Score cost = inspire_variable_cost(task.bias, rule);
  for (const Literal& literal : rule.body) {
    const bool is_binary = task.bias.bodies[literal.mode].slots.size() == 2;
    if (is_binary && literal.arguments[0] == literal.arguments[1]) cost += costs.cost_reflexive;
  }
  const int head = task.bias.heads[rule.head.mode].invented;
  std::set<int> invented{0, head};
  for (const auto& [key, uses] : count_uses(task, rule)) {
    const int most = std::max(uses.positive, uses.negative);
    cost += uses.positive * costs.cost_posbodyliteral + uses.negative * costs.cost_negbodyliteral;
    cost += (most - 1) * costs.cost_pred_multi;
    const int index = uses.mode->invented;
    if (index == 0) continue;
    invented.insert(index);
    cost += most * (most - 1) / 2 * costs.cost_inv_bodymulti;
    if (index == head) cost += costs.cost_inv_headbody;
    if (index <= head) cost += costs.cost_inv_headbodyorder;
  }
  const auto distinct = static_cast<Score>(invented.size()) - 1;
  return cost + (distinct > 0 ? costs.cost_inv : 0) + distinct * costs.cost_inv_pred;
}

Score cost_of(const task::Task& task, const Rule& rule) {
  if (task.bias.cost_model == task::CostModel::inspire) return inspire_cost(task, rule);
  Score cost = task.bias.heads[rule.head.mode].cost;
  for (const Literal& literal : rule.body) {
    const Mode& mode = task.bias.bodies[literal.mode];
    cost += literal.negated ? mode.negative_cost : mode.cost;
  }
  return cost;
}

void add_bodies(const task::Task& task, Rule& rule, std::span<const Literal> atoms,
                std::map<Rule, Score>& space) {
  const Bias& bias = task.bias;
  if (!uses_are_in_order(task, rule)) return;
  const int length = static_cast<int>(rule.body.size());
  const bool is_empty = length == 0 && bias.heads[rule.head.mode].kind == ModeKind::constraint;
  if (length >= bias.min_body && !is_empty && variables_are_in_order(task, rule)) {
    const Score cost = cost_of(task, rule);
    if (cost < bias.rule_cost_limit) space.emplace(least_variant(bias, rule), cost);
  }
  for (std::size_t i = 0; i < atoms.size() && length < bias.max_body; ++i) {
    for (const bool negated : {false, true}) {
      rule.body.push_back({atoms[i].mode, negated, atoms[i].arguments});
      add_bodies(task, rule, atoms.subspan(i + 1), space);
      rule.body.pop_back();
    }
  }
}

void add_rules(const task::Task& task, std::vector<task::TypeId> variables, std::map<Rule, Score>& space) {
  const Bias& bias = task.bias;
  const std::vector<Literal> atoms = atoms_of(bias, bias.bodies, variables);
  for (const Literal& head : atoms_of(bias, bias.heads, variables)) {
    Rule rule{head, {}, variables};
    add_bodies(task, rule, atoms, space);
  }
  if (static_cast<int>(variables.size()) == bias.max_variables) return;
  const std::size_t first = variables.empty() ? 0 : static_cast<std::size_t>(variables.back());
  variables.emplace_back();
  for (std::size_t type = first; type < bias.types.size(); ++type) {
    variables.back() = static_cast<task::TypeId>(type);
    add_rules(task, variables, space);
  }
}

}  // namespace

Rule least_variant(const Bias& bias, const Rule& rule) {
  std::vector<std::uint32_t> names(rule.variables.size());
  std::iota(names.begin(), names.end(), 0);
  const auto rename = [&](const Mode& mode, Literal& literal) {
    for (std::size_t i = 0; i < literal.arguments.size(); ++i) {
      if (i >= mode.slots.size()) {
        literal.arguments[i] = 0;
      } else if (mode.slots[i].kind != SlotKind::constant) {
        literal.arguments[i] = names[literal.arguments[i]];
      }
    }
    if (has_two_orders(mode)) std::sort(literal.arguments.begin(), literal.arguments.begin() + 2);
  };
  std::optional<Rule> least;
  do {
    Rule variant = rule;
    rename(bias.heads[variant.head.mode], variant.head);
    for (Literal& literal : variant.body) rename(bias.bodies[literal.mode], literal);
    std::ranges::sort(variant.body);
    for (std::size_t i = 0; i < names.size(); ++i) variant.variables[names[i]] = rule.variables[i];
    if (!least || variant < *least) least = variant;
  } while (std::ranges::next_permutation(names).found);
  return *least;
}

std::map<Rule, Score> brute_force_space(const task::Task& task) {
  std::map<Rule, Score> space;
  add_rules(task, {}, space);
  return space;
}

}  // namespace surmise::test
