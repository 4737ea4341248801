// One example against one grounding: the only place that gives `task::Example` and `task::Ordering` their
// meaning.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "evaluate/evaluator.hpp"
#include "ground/grounder.hpp"
#include "solve/solver.hpp"

namespace surmise::evaluate {

/// An observed or unlisted atom that some answer set may get wrong.
struct Mismatch {
  task::Observation observation;
  std::optional<ground::Literal> when;  ///< absent if every answer set gets it wrong
};

/// Replaces the contents of `found`: observed atoms first, then unlisted atoms in the grounding's order.
void find_mismatches(const ground::Grounding& grounding, const task::Example& example,
                     std::vector<Mismatch>& found);

/// The grounding's program, costs included, with only those answer sets that fit the example.
ground::Program fitting_program(const ground::Grounding& grounding, const task::Example& example);

/// `left` and `right` are the fitting programs of the ordering's examples.
bool is_met(const task::Ordering& ordering, const ground::Program& left, const ground::Program& right,
            const base::Budget& budget);

/// Judges the examples that share a grounding, which must outlive it.
class Judge {
 public:
  Judge(const ground::Grounding& grounding, const base::Runtime& runtime)
      : grounding_(grounding), runtime_(runtime) {}

  const ground::Grounding& grounding() const { return grounding_; }
  bool has_answer_set();
  /// Valid until the next call. Unlisted atoms are in the grounding's order.
  const Outcome& outcome(const task::Example& example);

 private:
  enum class Goal { fit, fewest_wrong };

  bool is_satisfiable(std::span<const ground::Literal> assumptions);
  bool search(Goal goal);
  void record(const task::Observation& wrong);

  const ground::Grounding& grounding_;
  const base::Runtime& runtime_;
  std::optional<solve::Solver> solver_;  ///< shared by all questions that need no optimisation
  std::optional<bool> has_answer_set_;
  std::vector<Mismatch> mismatches_;
  Outcome outcome_;
};

}  // namespace surmise::evaluate
