// A check by the evaluator costs as much as many short steps, so hypotheses and bounds are reported from time
// to time and not after each step. A bound is reported only after the hypothesis that came with it has been
// confirmed.
#include "learn/driver/column_generation.hpp"

#include <algorithm>
#include <cmath>
#include <new>

#include "learn/compile/compile.hpp"
#include "learn/driver/cost_scale.hpp"
#include "learn/driver/relaxation.hpp"
#include "space/enumerate.hpp"

namespace surmise::learn::driver {
namespace {

/// Whether fewer than `most` rules cost less than `below`. A scoring program gives no order to count by, and
/// every search has to go through all its rules anyway, so they count as few.
bool has_fewer_rules(const task::Task& task, Score below, double most, const base::Runtime& runtime) {
  if (task.bias.cost_model == task::CostModel::program) return true;
  space::enumerate(task, 0, below, runtime, [&](const space::CostedRule&) { return --most > 0; });
  return most > 0;
}

/// Whether the conflict-driven search could ground every rule of the space for every example.
bool is_small(const compile::Problem& problem, const base::Runtime& runtime) {
  const Tuning& tuning = problem.tuning();
  const double instances =
      std::pow(static_cast<double>(problem.values.size()), problem.task.bias.max_variables) *
      static_cast<double>(problem.task.examples.size());
  const double room =
      std::min(tuning.most_small_rules, tuning.most_small_instances / std::max(instances, 1.0));
  return room >= tuning.least_small_rules && has_fewer_rules(problem.task, infinity, room, runtime);
}

/// What the search has to tell the incumbent, in the costs of the divided task.
struct Report {
  std::optional<master::UpperBound::Claim> claim;
  /// A selection that was cut short may have judged an example in a worse world than the evaluator does.
  bool may_score_less = false;
  std::optional<Hypothesis> partial;
  Score bound = 0;
  Score cost_limit = 0;
};

class ColumnGeneration {
 public:
  ColumnGeneration(const CostScale& scale, std::unique_ptr<compile::Problem> problem, bool first,
                   Incumbent& incumbent, const base::Runtime& runtime)
      : scale_(scale),
        control_(problem->control),
        tuning_(control_.tuning()),
        first_(first),
        incumbent_(incumbent),
        runtime_(runtime),
        check_work_(static_cast<Work>(problem->conditions.point_count) * tuning_.work.evaluated_point +
                    static_cast<Work>(problem->worlds) * tuning_.work.evaluated_world),
        search_(std::make_unique<Scheduler>(std::move(problem), runtime,
                                            [this](const Hypothesis& hypothesis) { offer(hypothesis); })) {
    if (first) search_->seek_no_proof();
    if (const std::optional<Score> score = incumbent.best_score())
      search_->upper().lower(scale_.divide(*score));
  }

  void run(const std::function<void(Work)>& share) {
    const master::UpperBound& upper = search_->upper();
    for (bool going = true; going && incumbent_.faults() == 0 && !incumbent_.done();) {
      const Score before = upper.below();
      going = search_->step() && search_->bound() < upper.below();
      if (upper.below() < before && first_ && going) search_->polish();
      // The report may wait for long, but the hypothesis stands from now.
      if (upper.below() < before && upper.has_claim())
        incumbent_.patience().note_best(scale_.restore(upper.below()), false);
      going = going && !should_hand_over();
      forecast(going, share != nullptr);
      if (!going || report_is_due()) {
        deliver(draw_up_report());
        search_->upper().settle_claim();
        reported_at_ = search_->work();
      }
      if (going && share) {
        share(search_->work());
        forecast(going, true);
        if (const std::optional<Score> score = incumbent_.best_score())
          search_->upper().lower(scale_.divide(*score));
      }
      if (going && !upper.has_cover() && search_->work() > tuning_.doubt_labels_after) {
        relax((search_->work() - tuning_.doubt_labels_after) / tuning_.relaxation_part);
      }
    }
    // No cover has come, so the partial hypothesis may be the answer. It gets half as much work as the search
    // had.
    if (!incumbent_.best_score() && (!share || search_->bound() == infinity))
      relax(std::max(search_->work() / 2, tuning_.doubt_labels_after / tuning_.relaxation_part));
  }

  /// For a search that was cut short. Its memory is freed first, as that may be what the evaluator lacks.
  void report_and_end() {
    relaxation_.reset();
    const Report report = draw_up_report();
    search_.reset();
    deliver(report);
  }

 private:
  /// Returns the hypothesis's score if it covers the hard examples.
  std::optional<Score> offer(const Hypothesis& hypothesis) {
    const std::optional<Score> score = incumbent_.offer(scale_.restore(hypothesis));
    if (!score) return std::nullopt;
    if (search_) search_->upper().lower(scale_.divide(*score));
    return scale_.divide(*score);
  }

  Report draw_up_report() {
    Report report{.claim = search_->upper().claim(),
                  .may_score_less = !search_->problem().choices.empty(),
                  .bound = search_->bound(),
                  .cost_limit = search_->cost_limit()};
    if (!search_->upper().has_cover()) report.partial = search_->take_partial();
    return report;
  }

  void deliver(const Report& report) {
    if (report.claim) {
      const std::optional<Score> score = offer(report.claim->hypothesis);
      if (!score || *score > report.claim->score ||
          (*score < report.claim->score && !report.may_score_less)) {
        incumbent_.withdraw_bounds(
            "column generation and the final check disagree on the score of a hypothesis");
      }
    }
    if (report.partial) offer(*report.partial);
    if (incumbent_.faults() != 0) return;
    if (report.bound == infinity) {
      incumbent_.prove_unsatisfiable();
    } else {
      incumbent_.raise_lower_bound(scale_.restore(report.bound));
    }
    incumbent_.report_progress(scale_.restore(report.cost_limit));
  }

  /// A report waits until its check is a small part of the work since the last. Where the first cover ends
  /// the search, that cover is first given time to give way to a cheaper one.
  bool report_is_due() const {
    if (first_ && search_->upper().has_claim()) {
      return search_->work() > search_->improved_at() +
                                   search_->improved_at() / (search_->is_settled() ? tuning_.hold_back : 1);
    }
    return search_->work() - reported_at_ + search_->longest_step() > check_work_;
  }

  /// Beside another search, this one cannot tell when the proof will end. If the exhaustive proof is stuck,
  /// the conflict-driven search has to start that proof again, over all the rules that cost less than the
  /// best score.
  void forecast(bool going, bool is_sharing) {
    Patience& patience = incumbent_.patience();
    patience.hope_for(going && !is_sharing ? search_->hopeless_from() : endless_work);
    const master::UpperBound& upper = search_->upper();
    if (!going && search_->has_stuck_proof() && upper.has_cover() && patience.may_stop_early() &&
        !has_fewer_rules(search_->problem().task, upper.below(), tuning_.patience.most_restarted_rules,
                         runtime_)) {
      patience.give_last_chance();
    }
  }

  bool should_hand_over() {
    const bool is_stuck = search_->is_stuck();
    if (is_stuck && search_->work() - search_->improved_at() > tuning_.hand_over_stuck_after) return true;
    if (search_->work() < tuning_.hand_over_small_after || !(is_stuck || search_->plain_is_done()))
      return false;
    if (!is_small_) is_small_ = is_small(search_->problem(), runtime_);
    return *is_small_;
  }

  void relax(Work allowed) {
    if (!control_.use(Technique::relaxation)) return;
    if (!relaxation_) relaxation_.emplace(search_->problem(), runtime_);
    relaxation_->catch_up(allowed, [this](const Hypothesis& hypothesis) { offer(hypothesis); });
  }

  const CostScale& scale_;
  const Control& control_;
  const Tuning& tuning_;
  bool first_;
  Incumbent& incumbent_;
  base::Runtime runtime_;
  Work check_work_;
  std::unique_ptr<Scheduler> search_;
  std::optional<Relaxation> relaxation_;
  Work reported_at_ = 0;
  std::optional<bool> is_small_;
};

/// The time that the search may take, so that its last find can still be checked. The result is 0, as for a
/// Budget, if there is no deadline.
double search_seconds(const Tuning& tuning, double left, double compilation) {
  if (std::isinf(left)) return 0;
  const double reserve = std::min(left * tuning.greatest_reserve,
                                  tuning.least_reserve + tuning.reserved_compilations * compilation);
  return std::max(left - reserve, std::numeric_limits<double>::min());
}

}  // namespace

void run_column_generation(const task::Task& task, bool first, Incumbent& incumbent, const Control& control,
                           const base::Runtime& runtime, const std::function<void(Work)>& share) {
  const double start = runtime.budget.elapsed_seconds();
  const CostScale scale(task, control);
  std::unique_ptr<compile::Problem> problem = compile::compile_task(scale.task(), control, runtime);
  if (!problem) return;
  control.use(Technique::column_generation);

  const base::Budget budget(runtime.budget,
                            search_seconds(control.tuning(), runtime.budget.remaining_seconds(),
                                           runtime.budget.elapsed_seconds() - start));
  ColumnGeneration search(scale, std::move(problem), first, incumbent,
                          {budget, runtime.workers, runtime.warnings});
  try {
    search.run(share);
  } catch (const base::Interrupted&) {
    search.report_and_end();
    if (!incumbent.done()) throw;
  } catch (const std::bad_alloc&) {
    search.report_and_end();
    if (!incumbent.done()) throw;
  }
}

}  // namespace surmise::learn::driver
