// A rule of the space as a query on the tables of a ground context.
#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <span>
#include <vector>

#include "learn/conflict/tables.hpp"
#include "space/grammar.hpp"

namespace surmise::learn::conflict {

using space::VariableSet;
using Substitution = std::array<syntax::Symbol, task::most_variables>;

/// A head, a body literal or a guard.
struct Subgoal {
  std::uint32_t table = 0;                           ///< for a head, the index of its mode
  syntax::Symbol comparison = syntax::Symbol::none;  ///< the pattern, if the subgoal is no atom
  bool negated = false;
  bool is_guard = false;
  std::uint8_t width = 0;
  SlotValues constants{};  ///< `Symbol::none` where a variable stands
  space::Arguments arguments{};
  VariableSet variables = 0;
  friend auto operator<=>(const Subgoal&, const Subgoal&) = default;

  bool has_variable_at(std::size_t slot) const { return constants[slot] == syntax::Symbol::none; }

  /// The subgoal's values, with `Symbol::none` for the variables among `free`.
  SlotValues query(const Substitution& binding, VariableSet free) const {
    SlotValues values = constants;
    for (std::size_t slot = 0; slot < width; ++slot) {
      if (has_variable_at(slot) && (free >> arguments[slot] & 1) == 0)
        values[slot] = binding[arguments[slot]];
    }
    return values;
  }

  /// Whether the row is an instance of the subgoal. It gives the variables among `free` their values.
  bool unify(std::span<const syntax::Symbol> row, VariableSet free, Substitution& binding) const {
    for (std::size_t slot = 0; slot < width; ++slot) {
      const VariableSet variable = has_variable_at(slot) ? VariableSet{1} << arguments[slot] : 0;
      if ((free & variable) != 0) {
        binding[arguments[slot]] = row[slot];
        free &= ~variable;
      } else if (row[slot] != (variable != 0 ? binding[arguments[slot]] : constants[slot])) {
        return false;
      }
    }
    return true;
  }
};

using Subgoals = std::vector<Subgoal>;

struct RuleQuery {
  Subgoal head;
  Subgoals body;  ///< the literals in their order, then the guards
};

RuleQuery query_of(const task::Task& task, const Catalog& catalog, const space::Rule& rule);

/// Splits a body into the parts that share no variable but those of the head. Each keeps its order, and they
/// come in the order of their first subgoals.
std::vector<Subgoals> split_body(const RuleQuery& query);

/// Subgoals in the order in which a join takes them.
struct Plan {
  struct Step {
    Subgoal subgoal;
    VariableSet binds = 0;
  };
  std::vector<Step> steps;
  VariableSet inputs = 0;  ///< the head's variables that it reads
};

/// In an unfinished rule, nothing may bind the variables of a negated atom or of a comparison yet. The plan
/// leaves such a subgoal out, and so holds wherever an extension of the rule does.
Plan make_plan(const syntax::Symbols& symbols, Subgoals body, VariableSet head_variables);

}  // namespace surmise::learn::conflict
