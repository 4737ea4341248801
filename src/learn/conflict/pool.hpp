// The priced rules, ready to be grounded under a bracket.
//
// A body is grounded in parts that share only the head's variables. Each part becomes one atom for each
// binding of those, which holds if any instance of the part does. The size of a rule is then the sum of its
// parts and not their product, and rules share the parts that they have in common.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <vector>

#include "learn/conflict/body.hpp"
#include "learn/conflict/outlook.hpp"

namespace surmise::learn::conflict {

class Pool {
 public:
  using Filter = std::function<bool(std::uint32_t candidate)>;

  /// The task and the budget must outlive it.
  Pool(const task::Task& task, const base::Budget& budget) : task_(task), budget_(budget) {}

  void add(std::uint32_t candidate, const RuleQuery& query);
  /// Adds a candidate that may derive any instances of the head, as some rule that is left out might.
  void add_stand_in(std::uint32_t candidate, const Subgoal& head);
  bool empty() const { return groups_.empty(); }

  /// Appends the instances of the wanted rules that the bracket allows. They derive sources. With the outlook
  /// of a positive example, none are written for an atom that neither helps nor harms.
  void instantiate(const AtomTables& tables, const Bracket& bracket, const Outlook* outlook,
                   const Filter& wanted, SwitchedProgram& program) const;

  /// Appends all instances of each rule that has at most `most` of them, none with atoms of two regions.
  /// Returns the other rules.
  Choice instantiate_local(const AtomTables& tables, std::span<const std::uint32_t> regions, std::size_t most,
                           SwitchedProgram& program) const;

 private:
  class Instantiator;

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
};

}  // namespace surmise::learn::conflict
