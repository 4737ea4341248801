// One growing ground program whose stable models are the hypotheses that meet the conditions added so far,
// and whose cost is their score.
//
// The program knows neither kinds of rule nor kinds of example. A rule is a switch, whatever its instances
// are. An example is a literal, "it is covered", which implies conditions of two shapes: some answer set of a
// ground program must exist, or one that was found must not. An ordering is the same for a pair of programs,
// with a relation between their costs.
#pragma once

#include <span>
#include <vector>

#include "learn/conflict/candidate.hpp"
#include "learn/conflict/gates.hpp"
#include "solve/solve.hpp"

namespace surmise::learn::conflict {

class JointProgram {
 public:
  /// The task and the budget must outlive it.
  JointProgram(const task::Task& task, std::span<const CandidateRule> candidates, const base::Budget& budget);

  const ground::Program& program() const { return program_; }
  Literal is_used(std::uint32_t candidate) const { return switches_[candidate]; }
  std::span<const Literal> switches() const { return switches_; }
  Literal is_covered(std::size_t example) const { return covered_[example]; }
  Literal is_met(std::size_t ordering) const { return met_[ordering]; }
  Literal truth() const { return gates_.truth(); }
  Choice choice_in(const solve::Model& model) const;

  /// Where `condition` holds, the program must have an answer set, whose costs are paid.
  void require_answer_set(Literal condition, const SwitchedProgram& program);
  /// Where `condition` holds, the one model of the stratified program must violate one of its constraints.
  void require_violation(Literal condition, const SwitchedProgram& program);
  /// Where `condition` holds, the programs must have answer sets whose costs stand in the relation.
  void require_pair(Literal condition, const SwitchedProgram& left, syntax::Relation relation,
                    const SwitchedProgram& right);
  /// Where `condition` holds, the one model of a stratified program must violate a constraint, or else the
  /// costs of the two must stand in the relation.
  void require_violation_or(Literal condition, const SwitchedProgram& left, syntax::Relation relation,
                            const SwitchedProgram& right);
  void require_any(Literal condition, std::vector<Literal> options);
  /// A new literal that the solver is free to choose.
  Literal add_choice();

 private:
  std::vector<ground::Cost> add_answer_set(Literal condition, const SwitchedProgram& program);
  std::vector<ground::Cost> add_violations(const SwitchedProgram& program, std::vector<Literal>& violations);
  Literal add_claim(Score penalty);
  void limit_hypothesis(std::span<const CandidateRule> candidates, const task::Bias& bias);
  void limit_signatures(std::span<const CandidateRule> candidates);

  const base::Budget& budget_;
  ground::Program program_;
  Gates gates_{program_};
  std::vector<Literal> switches_;
  std::vector<Literal> covered_;
  std::vector<Literal> met_;
};

}  // namespace surmise::learn::conflict
