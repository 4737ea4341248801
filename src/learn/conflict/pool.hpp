// The priced rules, ready to be grounded under a bracket.
//
// A body is grounded in parts that share only the head's variables. Each part becomes one atom for each
// binding of those, which holds if any instance of the part does. The size of a rule is then the sum of its
// parts and not their product, and rules share the parts that they have in common.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <vector>

#include "learn/conflict/body.hpp"
#include "learn/conflict/outlook.hpp"
#include "learn/conflict/whole_rule.hpp"

namespace surmise::learn::conflict {

class Pool {
 public:
  using Filter = std::function<bool(std::uint32_t candidate)>;

  /// The task and the budget must outlive it.
  Pool(const task::Task& task, const base::Budget& budget) : task_(task), budget_(budget) {}

  void add(std::uint32_t candidate, const space::Rule& rule, const Catalog& catalog);
  /// Adds a candidate that may derive any instances of the head, as some rule that is left out might. One
  /// with a choice head stands for all choice rules.
  void add_stand_in(std::uint32_t candidate, const Subgoal& head);
  bool empty() const { return groups_.empty() && wholes_.empty(); }

  /// Appends the instances of the wanted rules that the bracket allows. They derive sources. With the outlook
  /// of a positive example, none are written for an atom that neither helps nor harms.
  void instantiate(const AtomTables& tables, const Bracket& bracket, const Outlook* outlook,
                   const Filter& wanted, SwitchedProgram& program) const;

  /// Appends the costs of the context's own weak constraints, and those of the wanted ones of the pool.
  void add_preferences(const GroundContext& context, const Bracket& bracket, const Filter& wanted,
                       SwitchedProgram& program) const;

  /// Appends all instances of each rule that has at most `most` of them, none with atoms of two regions.
  /// Returns the other rules, and all choice rules.
  Choice instantiate_local(const AtomTables& tables, std::span<const std::uint32_t> regions, std::size_t most,
                           SwitchedProgram& program) const;

 private:
  class Instantiator;

  void instantiate_wholes(task::ModeKind kind, const AtomTables& tables, const Bracket& bracket,
                          const Filter& wanted, SwitchedProgram& program) const;

  struct Part {
    Plan plan;
    std::uint32_t uses = 0;
  };
  struct Member {
    std::uint32_t candidate = 0;
    std::vector<std::uint32_t> parts;
    bool is_stand_in = false;
  };
  /// The rules of one head.
  struct Group {
    std::map<Subgoals, std::uint32_t> numbers;
    std::vector<Part> parts;
    std::vector<Member> members;
  };

  const task::Task& task_;
  const base::Budget& budget_;
  std::map<Subgoal, Group> groups_;
  std::vector<std::pair<std::uint32_t, WholeRule>> wholes_;  ///< with their candidates
  std::optional<std::uint32_t> choice_stand_in_;
};

}  // namespace surmise::learn::conflict
