// One ground program whose stable models are the hypotheses that handle the examples added so far.
//
// An example brings in only the part of its ground context that its atoms and the constraints depend on.
// Settled atoms are shared by all examples of a ground context; the others are copied for each, so that each
// example is free to pick its own answer set.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "learn/conflict/candidates.hpp"
#include "learn/conflict/ground_context.hpp"
#include "solve/solve.hpp"

namespace surmise::learn::conflict {

/// The indices of candidates, in rising order.
using Choice = std::vector<std::size_t>;

enum class Aim {
  least_score,   ///< the highest priority is the score
  most_covered,  ///< every example may fail; the priorities are those of a partial hypothesis
};

class JointProgram {
 public:
  /// The task, the candidates and every GroundContext that it is given must outlive it.
  JointProgram(const task::Task& task, const Candidates& candidates, Aim aim, const base::Budget& budget);

  /// Makes the program exact on a positive example.
  void require(std::size_t example, const GroundContext& context);
  /// `choice` fails a negative example through some answer set. Forbids, or charges, every hypothesis
  /// that fails it with the same guesses. Where nothing is guessed, that is exact.
  void refute(std::size_t example, const GroundContext& context, const Choice& choice);

  /// With the costs of the rules, and the limits on a hypothesis as a whole.
  ground::Program finish() const;
  Choice choice_in(const solve::Model& model) const;
  /// Whether the model already pays what the example costs under its choice.
  bool accounts_for(std::size_t example, const solve::Model& model) const;

 private:
  class Copy;

  void refute_by_switches(std::size_t example, const GroundContext& context, const ground::Program& fitting);
  ground::Atom switch_of(std::size_t candidate);
  ground::Literal failure_of(std::size_t example);
  void limit_signatures(ground::Program& program) const;

  const task::Task& task_;
  const Candidates& candidates_;
  Aim aim_;
  const base::Budget& budget_;
  ground::Program program_;
  ground::Literal truth_;
  std::map<std::size_t, ground::Atom> switches_;  ///< of the candidates that can matter so far
  std::map<std::size_t, ground::Atom> failures_;  ///< of the examples added so far
  std::map<const GroundContext*, std::vector<ground::Atom>> settled_;
};

}  // namespace surmise::learn::conflict
