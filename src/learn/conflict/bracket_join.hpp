// A backtracking join in three-valued logic: it finds the instances of a body that a bracket allows.
#pragma once

#include <algorithm>
#include <bit>
#include <optional>
#include <span>
#include <vector>

#include "learn/conflict/body.hpp"
#include "learn/conflict/bracket.hpp"
#include "task/pattern.hpp"

namespace surmise::learn::conflict {

class BracketJoin {
 public:
  BracketJoin(syntax::Symbols& symbols, const base::Budget& budget) : symbols_(symbols), ticker_(budget) {}

  /// The tables and the bracket must outlive the calls that follow.
  void enter(const AtomTables& tables, const Bracket& bracket) {
    tables_ = &tables;
    bracket_ = &bracket;
  }

  /// The head's variables get their values here before a plan is run.
  Substitution& binding() { return binding_; }

  /// Calls `visit(literals, truth)` for each instance whose truth is at least `least`, until a call returns
  /// true. The literals are those that are not founded. Returns whether a call did.
  template <class Visit>
  bool find(const Plan& plan, Truth least, Visit&& visit) {
    literals_.clear();
    least_ = least;
    return extend(plan.steps, Truth::founded, visit);
  }

  bool exists(const Plan& plan, Truth least) {
    return find(plan, least, [](std::span<const Literal> /*literals*/, Truth /*truth*/) { return true; });
  }

 private:
  using Steps = std::span<const Plan::Step>;

  template <class Visit>
  bool extend(Steps steps, Truth so_far, Visit& visit) {
    if (steps.empty()) return visit(std::span<const Literal>(literals_), so_far);
    const auto& [subgoal, binds] = steps.front();
    const SlotValues query = subgoal.query(binding_, binds);
    if (subgoal.comparison != syntax::Symbol::none) {
      ticker_.tick();
      return compare(subgoal, binds, query) && extend(steps.subspan(1), so_far, visit);
    }
    const AtomTable& table = *tables_->bodies[subgoal.table];
    const std::span<const std::uint32_t> rows = table.rows_like(query);
    ticker_.tick(std::ssize(rows) + 1);
    for (const std::uint32_t row : rows) {
      const Atom atom = table.atom(row);
      const Literal literal(atom, subgoal.negated);
      const Truth of_fact = subgoal.negated ? Truth::fails : Truth::founded;
      const Truth truth = atom == AtomTable::fact ? of_fact : bracket_->of(literal);
      if ((truth < least_ && binds != 0) || !subgoal.unify(table.row(row), binds, binding_)) continue;
      if (truth < least_) return false;
      if (truth != Truth::founded) literals_.push_back(literal);
      const bool is_found = extend(steps.subspan(1), std::min(so_far, truth), visit);
      if (truth != Truth::founded) literals_.pop_back();
      if (is_found || binds == 0) return is_found;
    }
    return subgoal.negated && extend(steps.subspan(1), so_far, visit);
  }

  bool compare(const Subgoal& subgoal, VariableSet binds, const SlotValues& query) {
    if (binds == 0) return task::comparison_holds(symbols_, subgoal.comparison, query);
    const std::optional<syntax::Symbol> value = task::assigned_value(symbols_, subgoal.comparison, query);
    if (value) binding_[std::countr_zero(binds)] = *value;
    return value.has_value();
  }

  syntax::Symbols& symbols_;
  base::Ticker ticker_;
  const AtomTables* tables_ = nullptr;
  const Bracket* bracket_ = nullptr;
  Substitution binding_{};
  Truth least_ = Truth::open;
  std::vector<Literal> literals_;
};

}  // namespace surmise::learn::conflict
