// The minimality check for disjunctions with a head cycle, that is, with two heads on one positive loop.
// Source pointers let such a rule support all its heads on the loop at once, so a total assignment may
// still hold an unfounded set. A second engine looks for one: a nonempty set of true atoms such that
// each rule for one of them has a false body, needs an atom of the set, or has a true head outside it.
// A model is stable exactly if it has no such set, and if it has one, it has one within a single
// component (Leone, Rullo and Scarcello, "Disjunctive stable models: unfounded sets, fixpoint semantics,
// and computation", 1997). The conflict is the loop formula of the set, which every stable model obeys.
#pragma once

#include <cstdint>
#include <vector>

#include "base/budget.hpp"
#include "solve/literal.hpp"
#include "solve/unfounded.hpp"

namespace surmise::solve {

class Minimality {
 public:
  /// An atom of a component, under the number that the source pointers know it by.
  struct Member {
    Lit lit;
    Unfounded::Node node;
  };

  struct Rule {
    std::vector<Member> heads;             ///< those in the component
    Lit body;                              ///< the body holds, and no head outside the component does
    std::vector<Unfounded::Input> inputs;  ///< as for the source pointers
    Weight bound = 0;                      ///< 0 for a conjunction
  };

  /// A strong component of the positive dependencies, with every rule for its atoms.
  struct Component {
    std::vector<Member> atoms;
    std::vector<Rule> rules;
  };

  explicit Minimality(const base::Budget& budget) : budget_(&budget), ticker_(budget) {}

  void add(Component component);
  /// Returns false if the engine's model is not minimal, and then sets `conflict` to false literals of
  /// which one must hold. Precondition: the assignment is total, and propagation has ended.
  bool check(const Engine& engine, std::vector<Lit>& conflict);
  /// In the units of `Engine::work`.
  std::int64_t work() const { return work_; }

 private:
  void charge(std::size_t steps);
  bool find_set(const Engine& engine, const Component& component);
  void forbid_support(const Engine& engine, const Rule& rule, Engine& checker);
  bool depends_on_set(const Rule& rule) const;
  void explain_set(const Engine& engine, const Component& component, std::vector<Lit>& conflict) const;

  const base::Budget* budget_;
  base::Ticker ticker_;
  std::int64_t work_ = 0;
  std::vector<Component> components_;
  std::vector<Lit> picks_;    ///< by node: the second engine's literal for "this atom is in the set"
  std::vector<bool> in_set_;  ///< by node
  std::vector<Lit> clause_;
};

}  // namespace surmise::solve
