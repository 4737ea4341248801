// Learns from the answer sets that make a hypothesis fail a negative example, as conflict-driven ILP does
// (Law, "Conflict-driven inductive logic programming", 2023).
//
// One such answer set stands for all hypotheses under which its guesses still lead to an answer set that
// fits. With the guesses fixed, the context is stratified and mostly decided, so the candidates are grounded
// in it by a few joins. What is left is a condition on the switches: the example is covered only if some rule
// breaks that model. For constraints this is one covering row.
#pragma once

#include <map>
#include <optional>
#include <span>
#include <vector>

#include "learn/conflict/candidates.hpp"
#include "learn/conflict/joint_program.hpp"
#include "learn/conflict/partition.hpp"

namespace surmise::learn::conflict {

class Refuter {
 public:
  /// All that it is given must outlive it.
  Refuter(const task::Task& task, Candidates& candidates, JointProgram& joint, const Control& control,
          const base::Runtime& runtime);

  /// Adds a condition for each of the negative examples that the model's hypothesis fails, which rules the
  /// model out. Precondition: the model takes them all for covered. Returns the number of those examples.
  std::size_t refute(std::span<const std::size_t> examples, const solve::Model& model,
                     const Pool::Filter& wanted);

  Work work() const { return work_; }

 private:
  /// What is kept of a context from round to round.
  struct History {
    std::size_t refutations = 0;
    bool is_examined = false;
    std::optional<Partition> partition;
    /// A hard positive example has this context, so each part has some answer set in every solution.
    bool has_answer_sets = false;
  };

  struct Counterexample {
    std::size_t example = 0;
    std::vector<Literal> misfits;
    std::optional<std::vector<bool>> answer_set;
    const Partition* partition = nullptr;  ///< set if it is refuted part by part
    /// Programs that have to be violated, each with the number of its part.
    std::vector<std::pair<std::uint32_t, SwitchedProgram>> conditions;
  };

  Work search(std::span<Counterexample> of_one_context, const Choice& choice);
  const Partition* partition_for(std::size_t example, const Choice& choice);
  void generalise(Counterexample& found, const Pool::Filter& wanted) const;
  void generalise_by_parts(Counterexample& found, const solve::Model& model) const;
  void add(const Counterexample& found);

  const task::Task& task_;
  Candidates& candidates_;
  JointProgram& joint_;
  const Control& control_;
  base::Runtime runtime_;
  std::vector<History> histories_;  ///< by context
  /// By example and part: the claim that no answer set of the part fits.
  std::map<std::size_t, std::map<std::uint32_t, Literal>> blocked_;
  Work work_ = 0;
};

}  // namespace surmise::learn::conflict
