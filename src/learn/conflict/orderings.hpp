// Learns from the orderings that a hypothesis fails to meet.
//
// A brave ordering is to a pair of examples what a positive example is to one: the joint program gets a copy
// of both ground programs, and a comparison of their costs. A cautious ordering is the counterpart of a
// negative example. One pair of answer sets in the wrong relation stands for all hypotheses under which the
// same guesses lead to such a pair, as in refuter.hpp.
#pragma once

#include <span>
#include <vector>

#include "learn/conflict/candidates.hpp"
#include "learn/conflict/joint_program.hpp"

namespace surmise::learn::conflict {

class OrderingLearner {
 public:
  /// `known` are the brave orderings that the solver sees, and the learner adds to them. All that it is given
  /// must outlive it.
  OrderingLearner(const task::Task& task, Candidates& candidates, JointProgram& joint,
                  std::vector<std::size_t>& known, const Pool::Filter& wanted, const Control& control,
                  const base::Runtime& runtime);

  /// Adds conditions for some of the unmet orderings that the model takes for met, which rules the model out.
  /// Returns whether there are any. Throws Disagreement.
  bool learn_from(std::vector<std::size_t> unmet, const solve::Model& model);

  Work work() const { return static_cast<Work>(size_) * control_.tuning().work.ground_item; }

 private:
  void require(const task::Ordering& ordering, Literal is_met);
  void refute(const task::Ordering& ordering, Literal is_met, const Choice& choice);
  ground::Program fitting_under(const Choice& choice, std::size_t example);
  void rule_out(const Choice& choice, Literal is_met);

  const task::Task& task_;
  Candidates& candidates_;
  JointProgram& joint_;
  std::vector<std::size_t>& known_;
  const Pool::Filter& wanted_;
  const Control& control_;
  base::Runtime runtime_;
  std::size_t conditions_ = 0;
  std::size_t size_ = 0;  ///< of their programs
};

}  // namespace surmise::learn::conflict
