// Translates a rule, splits its body, and orders each part greedily: tests first, then the subgoal that
// leaves the fewest variables to search for.
#include "learn/conflict/body.hpp"

#include <algorithm>
#include <bit>
#include <optional>
#include <tuple>

#include "task/pattern.hpp"

namespace surmise::learn::conflict {
namespace {

Subgoal subgoal_of(const task::Bias& bias, const task::Mode& mode, const space::Literal& literal,
                   std::uint32_t table) {
  Subgoal subgoal{.table = table, .negated = literal.negated};
  subgoal.width = static_cast<std::uint8_t>(mode.slots.size());
  if (mode.kind == task::ModeKind::comparison) subgoal.comparison = mode.pattern;
  subgoal.constants.fill(syntax::Symbol::none);
  for (std::size_t slot = 0; slot < mode.slots.size(); ++slot) {
    if (mode.slots[slot].kind == task::SlotKind::constant) {
      const task::Type& type = bias.types[static_cast<std::size_t>(mode.slots[slot].type)];
      subgoal.constants[slot] = type.constants[literal.arguments[slot]];
    } else {
      subgoal.arguments[slot] = static_cast<space::Variable>(literal.arguments[slot]);
      subgoal.variables |= VariableSet{1} << literal.arguments[slot];
    }
  }
  return subgoal;
}

Subgoal guard_of(std::size_t variable, std::uint32_t table) {
  Subgoal guard{.table = table, .is_guard = true, .width = 1, .variables = VariableSet{1} << variable};
  guard.constants.fill(syntax::Symbol::none);
  guard.arguments[0] = static_cast<space::Variable>(variable);
  return guard;
}

/// Whether the subgoal is an equation that computes `free`, its one unbound variable, from its other slots.
bool computes(const syntax::Symbols& symbols, const Subgoal& subgoal, VariableSet free) {
  const std::optional<std::size_t> assigned = task::assigned_slot(symbols, subgoal.comparison);
  if (!assigned) return false;
  for (std::size_t slot = 0; slot < subgoal.width; ++slot) {
    const bool is_free = subgoal.has_variable_at(slot) && (free >> subgoal.arguments[slot] & 1) != 0;
    if (is_free != (slot == *assigned)) return false;
  }
  return true;
}

/// Less comes sooner. Absent if the subgoal cannot come next.
std::optional<std::tuple<int, int>> rank_of(const syntax::Symbols& symbols, const Subgoal& subgoal,
                                            VariableSet bound) {
  enum Rank : int { test, late_test, equation, lookup, scan, guard };
  const VariableSet free = subgoal.variables & ~bound;
  const bool is_comparison = subgoal.comparison != syntax::Symbol::none;
  if (free == 0) return std::tuple(is_comparison || subgoal.is_guard ? late_test : test, 0);
  if (subgoal.negated) return std::nullopt;
  if (is_comparison && !computes(symbols, subgoal, free)) return std::nullopt;
  const Rank rank = is_comparison               ? equation
                    : subgoal.is_guard          ? guard
                    : free == subgoal.variables ? scan
                                                : lookup;
  return std::tuple(rank, std::popcount(free));
}

}  // namespace

RuleQuery query_of(const task::Task& task, const Catalog& catalog, const space::Rule& rule) {
  const task::Bias& bias = task.bias;
  RuleQuery query{subgoal_of(bias, bias.heads[rule.head.mode], rule.head, rule.head.mode), {}};
  query.body.reserve(rule.body.size() + rule.variables.size());
  for (const space::Literal& literal : rule.body) {
    query.body.push_back(
        subgoal_of(bias, bias.bodies[literal.mode], literal, catalog.table_of_mode(literal.mode)));
  }
  for (std::size_t variable = 0; variable < rule.variables.size() && bias.guards; ++variable) {
    if (bias.type(rule.variables[variable]).numeric) continue;
    query.body.push_back(guard_of(variable, catalog.table_of_guard(rule.variables[variable])));
  }
  return query;
}

std::vector<Subgoals> split_body(const RuleQuery& query) {
  const auto own_variables = [&](const Subgoal& subgoal) {
    return subgoal.variables & ~query.head.variables;
  };
  std::vector<Subgoals> parts;
  VariableSet placed = 0;
  for (const Subgoal& first : query.body) {
    VariableSet linked = own_variables(first);
    if (linked == 0) parts.push_back({first});
    if ((linked & ~placed) == 0) continue;
    for (VariableSet before = 0; before != linked;) {
      before = linked;
      for (const Subgoal& other : query.body) {
        if ((own_variables(other) & linked) != 0) linked |= own_variables(other);
      }
    }
    placed |= linked;
    std::ranges::copy_if(query.body, std::back_inserter(parts.emplace_back()),
                         [&](const Subgoal& other) { return (own_variables(other) & linked) != 0; });
  }
  return parts;
}

Plan make_plan(const syntax::Symbols& symbols, Subgoals body, VariableSet head_variables) {
  Plan plan;
  plan.steps.reserve(body.size());
  for (VariableSet bound = head_variables; !body.empty();) {
    auto next = body.end();
    std::optional<std::tuple<int, int>> least;
    for (auto subgoal = body.begin(); subgoal != body.end(); ++subgoal) {
      const std::optional<std::tuple<int, int>> rank = rank_of(symbols, *subgoal, bound);
      if (!rank || (least && *least <= *rank)) continue;
      least = rank;
      next = subgoal;
    }
    if (next == body.end()) break;
    plan.steps.push_back({*next, next->variables & ~bound});
    plan.inputs |= next->variables & head_variables;
    bound |= next->variables;
    body.erase(next);
  }
  return plan;
}

}  // namespace surmise::learn::conflict
