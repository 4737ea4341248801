// Takes turns between the five activities of column generation: three that find better hypotheses, and two
// that prove that there are none. Turns go by counted work and never by the clock, so every run takes the
// same course.
//
// A hypothesis is plain, or reads a learned predicate, or holds a rule that compilation could not take. Exact
// pricing bounds the first kind, the exhaustive proof the second and `Problem::out_of_reach` the third, so
// the least of the three bounds every hypothesis.
//
// `impossible_goal`: if a hard goal is false whichever points are derived, no hypothesis covers its example.
// That needs the circuit to speak for every hypothesis, so there must be no listed rule, which may derive any
// atom, and no negative example, which a hypothesis can cover by leaving it no answer set.
#pragma once

#include <array>
#include <memory>
#include <optional>

#include "learn/growth/search.hpp"
#include "learn/invention/enumeration.hpp"
#include "learn/invention/exhaustive_proof.hpp"

namespace surmise::learn::driver {

class Scheduler {
 public:
  /// Without `evaluate`, it looks for plain rules alone, and its bound says little.
  Scheduler(std::unique_ptr<compile::Problem> problem, const base::Runtime& runtime,
            invention::ExhaustiveProof::Evaluate evaluate);

  const compile::Problem& problem() const { return *problem_; }
  master::UpperBound& upper() { return context_.upper; }

  /// Gives the next activity its turn. Returns false if none has anything left to do.
  bool step();

  /// No hypothesis scores less than this. It is `infinity` if none covers the hard examples.
  Score bound() const;
  /// Whether the bound has reached all that column generation can prove, and that is not enough.
  bool is_stuck() const;
  /// Whether the exhaustive proof is stuck below the best score.
  bool has_stuck_proof() const {
    return proof_ && proof_->is_stuck() && learned_bound() < context_.upper.below();
  }
  /// Whether plain rules have nothing more to give.
  bool plain_is_done() const { return plain_.proved(); }
  /// Whether the last round of pricing brought no new plain rule.
  bool is_settled() const { return plain_.is_settled(); }

  Work work() const;
  /// The work that had been done when the last better hypothesis was found.
  Work improved_at() const { return improved_at_; }
  /// The work of the longest step so far, which the next step may well exceed.
  Work longest_step() const { return longest_step_; }
  /// The work of the next step from which the proof is out of reach. It is 0 if the proof already is.
  Work hopeless_from() const;
  Score cost_limit() const { return std::min(exact_.cap(), bound()); }

  /// Keeps to the schedule for finding, even once there is a cover.
  void seek_no_proof();
  /// For a search that will end with its first cover: tries directly for a cheaper one, and ends the
  /// exhaustive proof.
  void polish();
  /// Returns harmless plain rules that meet as many rows as those found so far can, or nothing if that is no
  /// more than at the last call.
  std::optional<evaluate::Hypothesis> take_partial();

 private:
  enum Activity : std::uint8_t { heuristic, exact, exhaustive, enumerating, growing, activities };

  Score learned_bound() const { return proof_ ? proof_->bound() : least_learned_; }
  bool is_proving() const { return seeks_proof_ && context_.upper.has_cover(); }
  bool can_run(Activity activity) const;
  Work share_of(Activity activity) const;
  Work turns_for(Activity activity, Work work) const;
  Work next_work(Activity activity) const;
  std::optional<Activity> next_activity() const;
  Work run(Activity activity);

  std::unique_ptr<compile::Problem> problem_;
  master::SearchContext context_;
  master::MasterProblem plain_;
  master::HeuristicPricing heuristic_;
  master::ExactPricing exact_;
  growth::Growth growth_;
  invention::ExhaustiveProof::Evaluate evaluate_;
  std::optional<invention::Enumeration> enumeration_;
  std::optional<invention::ExhaustiveProof> proof_;

  Score out_of_reach_;
  Score least_learned_ = infinity;  ///< the bound of the exhaustive proof before it has started
  bool has_impossible_goal_ = false;
  bool proves_learned_ = true;
  bool seeks_proof_ = true;
  bool is_recursive_ = false;  ///< The bias lets a target stand in bodies.
  std::array<Work, activities> spent_{};
  std::array<Work, activities> turns_{};  ///< work divided by shares: the activity with the least goes next
  Work longest_step_ = 0;
  Work improved_at_ = 0;
  std::size_t unmet_in_partial_;
};

}  // namespace surmise::learn::driver
