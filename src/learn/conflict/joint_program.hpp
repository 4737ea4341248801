// One growing ground program whose stable models are the hypotheses that meet the conditions added so far,
// and whose cost is their score.
//
// The program knows neither kinds of rule nor kinds of example. A rule is a switch, whatever its instances
// are. An example is a literal, "it is covered", which implies conditions of two shapes: some answer set of a
// ground program must exist, or one that was found must not.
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
  Literal truth() const { return gates_.truth(); }
  Choice choice_in(const solve::Model& model) const;

  /// Where `condition` holds, the program must have an answer set, whose costs are paid.
  void require_answer_set(Literal condition, const SwitchedProgram& program);
  /// Where `condition` holds, the one model of the stratified program must violate one of its constraints.
  void require_violation(Literal condition, const SwitchedProgram& program);
  void require_any(Literal condition, std::vector<Literal> options);
  /// A new literal that the solver is free to choose.
  Literal add_choice();

 private:
  void limit_hypothesis(std::span<const CandidateRule> candidates, const task::Bias& bias);
  void limit_signatures(std::span<const CandidateRule> candidates);

  const base::Budget& budget_;
  ground::Program program_;
  Gates gates_{program_};
  std::vector<Literal> switches_;
  std::vector<Literal> covered_;
};

}  // namespace surmise::learn::conflict
