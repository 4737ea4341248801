// The best hypothesis so far and the best bound, which every search reports to. This is the one place where a
// hypothesis is checked by the evaluator, and where a status is decided.
//
// It also holds the searches to their claims. A bound above a score that the evaluator has verified is a
// fault in Surmise, and so is a search that disagrees with the evaluator. All bounds are then withdrawn with
// a warning, and the conflict-driven search proves them anew. If that search is itself at fault, the run ends
// without a bound.
#pragma once

#include <optional>
#include <string_view>

#include "evaluate/evaluator.hpp"
#include "learn/conflict/referee.hpp"
#include "learn/driver/learn.hpp"
#include "learn/driver/patience.hpp"

namespace surmise::learn::driver {

class Incumbent final : public conflict::Referee {
 public:
  /// The task, the control and the parts of the runtime must outlive it.
  Incumbent(const task::Task& task, Options options, const Control& control, const base::Runtime& runtime);

  /// Like `judge`, but for any hypothesis. Returns its score if it is within `Bias::max_cost` and covers the
  /// hard examples.
  std::optional<Score> offer(const Hypothesis& hypothesis);
  /// A hypothesis that covers the hard examples is ranked by its score. Any other is ranked by the most
  /// examples covered, then the fewest wrong atoms, then the least cost.
  evaluate::Assessment judge(const Hypothesis& hypothesis) override;
  /// With `Options::give_up_above`, it is at most one more than that, as if such a hypothesis were known.
  std::optional<Score> best_score() const override;
  Score lower_bound() const { return lower_bound_; }

  void raise_lower_bound(Score bound) override;
  void prove_unsatisfiable() override { raise_lower_bound(infinity); }
  void report_progress(Score cost_limit) override;
  /// Reports progress under the cost limit of the last report.
  void repeat_progress() const;

  /// While one of these lives, claims come from the conflict-driven search.
  class CompleteSearch {
   public:
    explicit CompleteSearch(Incumbent& incumbent) : incumbent_(incumbent) {
      incumbent.in_complete_search_ = true;
    }
    CompleteSearch(const CompleteSearch&) = delete;
    CompleteSearch& operator=(const CompleteSearch&) = delete;
    ~CompleteSearch() { incumbent_.in_complete_search_ = false; }

   private:
    Incumbent& incumbent_;
  };
  /// For a search that has found itself in disagreement with the evaluator.
  void withdraw_bounds(std::string_view fault) { withdraw(fault, in_complete_search_); }
  Patience& patience() { return patience_; }
  int faults() const { return faults_; }

  /// Whether the proof is complete, `Options::first` or `Options::give_up_above` is met, or no search is left
  /// that can be trusted.
  bool done() const override;
  Result result() const;

 private:
  std::optional<Score> verified_score() const;
  void check_bound();
  void withdraw(std::string_view fault, bool of_complete_search);

  const task::Task& task_;
  Options options_;
  const Control& control_;
  base::Runtime runtime_;
  evaluate::Evaluator evaluator_;
  Patience patience_{options_, control_};
  Hypothesis best_;
  std::optional<evaluate::Assessment> assessment_;
  Score lower_bound_ = 0;  ///< the greatest finite bound
  Score cost_limit_ = 0;
  bool is_unsatisfiable_ = false;
  bool in_complete_search_ = false;
  bool bound_is_of_complete_search_ = false;
  bool has_given_up_ = false;
  int faults_ = 0;
};

}  // namespace surmise::learn::driver
