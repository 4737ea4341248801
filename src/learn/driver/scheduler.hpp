// The fast search: it takes turns between finding better hypotheses and proving that there are none.
// Turns go by counted work and never by the clock, so every run takes the same course.
#pragma once

#include <array>
#include <functional>
#include <memory>
#include <optional>

#include "learn/invention/enumeration.hpp"
#include "learn/invention/exhaustive_proof.hpp"

namespace surmise::learn::driver {

using compile::Gate;
using compile::Point;
using compile::Problem;
using evaluate::Hypothesis;

class Scheduler {
 public:
  /// Without a `judge`, it looks only for rules that do not interact.
  Scheduler(std::unique_ptr<Problem> problem, const base::Runtime& runtime,
            invention::ExhaustiveProof::Judge judge);

  const Problem& problem() const { return *problem_; }
  master::UpperBound& upper() { return context_.upper; }
  Work work() const;
  /// That of the longest step so far, which the next may well exceed.
  Work longest_step() const { return longest_step_; }
  Score cost_limit() const { return std::min(plain_.proof_cap(), bound()); }
  std::uint64_t rules_tried() const { return context_.pricer.rules_tried(); }
  /// Whether the last pass left the best selection as it was, with the rules that it brought.
  bool is_settled() const { return plain_.is_settled(); }

  /// No hypothesis scores less; `endless` if none covers the hard examples.
  Score bound() const;
  /// Whether the bound has reached all that the shortcuts can prove, and that is not enough.
  bool is_stuck() const;
  /// Whether rules without learned predicates have nothing more to give.
  bool plain_is_done() const { return plain_.proved(); }
  /// Returns false if there is nothing left to do.
  bool step();
  /// For a search that will end with its first cover: tries directly for a cheaper one, and sweeps no more.
  void polish();

  /// Rules that meet as many needs as those found so far can; nothing if that is no more than last time.
  std::optional<Hypothesis> take_partial();

 private:
  enum Activity : std::uint8_t { probing, proving, exploring, sweeping, activities };

  bool can_run(Activity activity) const;
  Work share_of(Activity activity) const;
  Work run(Activity activity);

  std::unique_ptr<Problem> problem_;
  master::SearchContext context_;
  master::Covering plain_;
  invention::ExhaustiveProof::Judge judge_;
  std::optional<invention::Enumeration> enumeration_;
  std::optional<invention::ExhaustiveProof> proof_;
  Score out_of_reach_;
  Score least_learned_ = infinity;  ///< the sweeper's bound before there is one
  bool is_hopeless_ = false;
  bool sweeps_ = true;
  bool is_recursive_ = false;  ///< the bias lets a target stand in bodies, which it does for a reason

  std::array<Work, activities> spent_{};
  std::array<Work, activities> turns_{};  ///< work weighed by shares
  Work longest_step_ = 0;
  std::size_t unmet_in_partial_;
};

/// Whether the evaluator's score bears out the one that the shortcuts claim. A selection that was cut
/// short may have put an example in a worse world than the evaluator does.
inline bool confirms(const Problem& problem, std::optional<Score> score, Score claimed) {
  return score && (*score == claimed || (*score < claimed && !problem.choices.empty()));
}

}  // namespace surmise::learn::driver
