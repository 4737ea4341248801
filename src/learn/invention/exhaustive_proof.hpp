// Proves lower bounds on the hypotheses that read a learned predicate. Each round has a target score, and
// goes through every set of definitions that leaves room within it. Screening refutes nearly all of them. For
// each of the others, column generation either finds the best target rules or proves that none reach the
// target. When the round ends, no hypothesis that is still unknown scores the target or less.
//
// Column generation needs a decided model. If a set's model is not decided and there are no target rules, the
// set is a whole hypothesis, and the evaluator judges it; the bound stays at its cost until the evaluator has
// answered. If there are target rules, the proof is stuck, and its bound stays where the last whole round
// left it.
//
// `finite_space` proves unsatisfiability where rounds would otherwise go on for ever. It needs every goal to
// be hard, a row that no plain rule at all meets, and a limit on the cost of one rule, as the single-example
// strategy sets, that leaves only a few definitions. In a minimal solution each target rule derives a point
// that no other rule does, so that limit also bounds the score. One round takes every set under a target
// above that bound, and if it finds nothing, there is no solution.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <unordered_set>

#include "learn/invention/definition_sets.hpp"
#include "learn/invention/screening.hpp"

namespace surmise::learn::invention {

class ExhaustiveProof {
 public:
  /// Evaluates a hypothesis, and lowers the context's upper bound if it is a better cover.
  using Evaluate = std::function<void(const evaluate::Hypothesis&)>;

  /// `plain` is the master problem of the plain rules, and `plain_pricing` its proof.
  ExhaustiveProof(const master::MasterProblem& plain, const master::ExactPricing& plain_pricing,
                  Evaluate evaluate);

  /// No hypothesis that reads a learned predicate scores less, unless it scores at least the upper bound.
  Score bound() const;
  /// Whether it has met a set that it cannot judge, so that the bound will rise no further.
  bool is_stuck() const { return is_stuck_; }
  /// It never runs ahead of the plain proof, whose dual values it uses.
  bool can_step() const { return !is_stuck_ && (bound_ < plain_.bound() || evaluation_is_due()); }
  Work step();
  /// What the last round will take if all goes well, or 0 if nothing can be said.
  Work hopeful_work() const { return forecast_.hopeful_work(context_.upper.below() - 1); }

 private:
  bool evaluation_is_due() const;
  Work evaluate_next();
  Score next_target() const;
  Work start_round();
  bool is_finite(const std::vector<StoredRule>& rules, std::span<const Score> limits) const;
  Work search_with(const Definitions& definitions, pricing::Coverage coverage);

  SearchContext& context_;
  const Problem& problem_;
  const master::MasterProblem& plain_;
  const master::ExactPricing& plain_pricing_;
  Evaluate evaluate_;
  ReaderCosts readers_;
  Screening screening_;
  Score bound_ = 0;  ///< what the whole rounds have proved of all sets but the unevaluated ones
  bool is_stuck_ = false;
  /// The sets that wait for the evaluator, by cost.
  std::multimap<Score, evaluate::Hypothesis> unevaluated_;
  /// The text of every set that has waited, since each round meets them again.
  std::unordered_set<std::string> queued_;

  Forecast forecast_{Forecast::Growth::lasts};

  // The state of the round.
  Score target_ = 0;
  bool takes_every_set_ = false;  ///< It is a `finite_space` round.
  std::unique_ptr<DefinitionSets> sets_;
  Work round_work_ = 0;
};

}  // namespace surmise::learn::invention
