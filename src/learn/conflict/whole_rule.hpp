// A choice rule or a weak constraint as a query. Other rules are joined from each atom of their head. These
// have no one such atom, so they are joined from the body, one instance at a time.
#pragma once

#include <vector>

#include "learn/conflict/bracket_join.hpp"
#include "learn/conflict/outlook.hpp"

namespace surmise::learn::conflict {

inline bool is_joined_whole(const task::Mode& head) {
  return head.kind == task::ModeKind::choice || head.kind == task::ModeKind::weak;
}

/// The rule may be unfinished.
struct WholeRule {
  struct Element {
    Subgoal atom;
    syntax::Symbol pattern;
    Plan condition;
  };

  const task::Mode* head = nullptr;
  space::Variable weight = 0;  ///< if the head has a slot
  Plan body;
  VariableSet bound = 0;  ///< by the body
  std::vector<Element> elements;
};

WholeRule whole_rule_of(const task::Task& task, const Catalog& catalog, const space::Rule& rule);

/// What an instance of a weak constraint costs. A weight that is no number drops the instance.
ground::Weight weight_of(const syntax::Symbols& symbols, const WholeRule& rule, const Substitution& binding);

/// Whether an instance of the choice head, or of the same head with conditions, could violate its bounds.
bool is_bounded(const task::Bias& bias, const task::Mode& head);

/// Answers questions about whole rules. Each thread has its own.
class WholeJoin {
 public:
  WholeJoin(const task::Task& task, const base::Budget& budget)
      : task_(task), budget_(budget), body_(*task.symbols, budget), condition_(*task.symbols, budget) {}

  /// Whether the rule, or an extension of it, could help the example or an ordering of it.
  bool may_help(const WholeRule& rule, const Outlook& outlook);
  /// Whether an instance of the finished rule violates its bounds in every answer set that fits.
  bool is_fatal(const WholeRule& rule, const Outlook& outlook);

  /// Appends the instances that the bracket allows, each with `is_on` in its body. Those of a choice derive
  /// sources, and those of a weak constraint are costs. Throws Unpriceable.
  void instantiate(const WholeRule& rule, const AtomTables& tables, const Bracket& bracket, Literal is_on,
                   SwitchedProgram& program);

 private:
  /// An atom of an instance of a choice head, with the literals of its condition that are not founded.
  struct Option {
    syntax::Symbol symbol;
    Atom atom;
    Truth truth;  ///< of the atom
    Truth condition_truth;
    std::vector<Literal> condition;
  };

  void enter(const AtomTables& tables, const Bracket& bracket);
  void list_options(const WholeRule& rule);
  /// Visits the options of each distinct atom together.
  template <class Visit>
  void for_each_atom(const Visit& visit) const;
  void add_choice(const task::ChoiceBounds& bounds, std::span<const Literal> body, SwitchedProgram& program);
  void add_rule(RuleKind kind, Atom head, std::span<const Literal> body, std::span<const Literal> more,
                SwitchedProgram& program);

  const task::Task& task_;
  const base::Budget& budget_;
  BracketJoin body_;
  BracketJoin condition_;
  const AtomTables* tables_ = nullptr;
  const Bracket* bracket_ = nullptr;
  std::vector<Option> options_;  ///< of the instance in `body_`, those of one atom together
  std::vector<Literal> literals_;
};

}  // namespace surmise::learn::conflict
