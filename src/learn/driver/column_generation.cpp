#include "learn/driver/column_generation.hpp"

#include <algorithm>
#include <cmath>

#include "learn/driver/scheduler.hpp"
#include "space/enumerate.hpp"

namespace surmise::learn::driver {
namespace {

/// After this much without a cover, a label may be wrong.
constexpr Work doubt_labels_after = 100'000'000;
constexpr Work hand_over_small_after = 1'000'000;
constexpr Work hand_over_stuck_after = 100'000'000;

/// The task in which nothing is hard. Its best hypotheses are good partial ones for the task itself.
task::Task relaxed(task::Task task) {
  constexpr Score atom_penalty = 2;
  constexpr Score example_penalty = 100;
  for (task::Example& example : task.examples) {
    if (example.penalty != task::hard) continue;
    if (!example.positive || (example.closed.empty() && task.examples.size() > 1)) {
      example.penalty = example_penalty;
      continue;
    }
    for (task::Observation& seen : example.observations) seen.penalty = std::max(seen.penalty, atom_penalty);
    example.stray_penalty = std::max(example.stray_penalty, atom_penalty);
  }
  return task;
}

/// Whether the general path could ground every rule of the space for every example.
bool is_small(const Problem& problem, const base::Runtime& runtime) {
  constexpr double most_instances = 2e7;
  constexpr std::size_t most_rules = 20'000;
  const double instances =
      std::pow(static_cast<double>(problem.values.size()), problem.task->bias.max_variables) *
      static_cast<double>(problem.task->examples.size());
  double room = std::min<double>(most_rules, most_instances / std::max(instances, 1.0));
  if (room < 100 || problem.task->bias.cost_model == task::CostModel::program) return room >= 100;
  space::enumerate(*problem.task, 0, infinity, runtime, [&](const space::CostedRule&) { return --room > 0; });
  return room > 0;
}

class JointSearch {
 public:
  JointSearch(std::unique_ptr<Problem> problem, bool first, Incumbent& incumbent,
              const base::Runtime& runtime)
      : first_(first),
        incumbent_(incumbent),
        runtime_(runtime),
        search_(std::move(problem), runtime, [this](const Hypothesis& hypothesis) { offer(hypothesis); }),
        check_work_(
            static_cast<Work>(search_.problem().conditions.point_count + search_.problem().worlds * 50) *
            20) {
    if (const std::optional<Score> score = incumbent.best_score()) search_.upper().lower(*score);
  }

  void run() {
    for (bool going = true; going && is_trusted_ && !incumbent_.done();) {
      const Score before = search_.upper().below();
      going = search_.step() && search_.bound() < search_.upper().below();
      if (search_.upper().below() < before) {
        improved_at_ = search_.work();
        if (first_ && going) search_.polish();
      }
      going = going && !should_hand_over();
      if (!going || report_is_due()) report();
      if (going && !search_.upper().has_cover() && search_.work() > doubt_labels_after)
        relax((search_.work() - doubt_labels_after) / 8);
    }
    if (!incumbent_.best_score()) relax(std::max(search_.work() / 2, doubt_labels_after / 8));
  }

  /// Has the plain evaluator check what is new.
  void report() {
    reported_at_ = search_.work();
    if (const std::optional<master::UpperBound::News> news = search_.upper().take_news()) {
      is_trusted_ = is_trusted_ && confirms(search_.problem(), offer(news->hypothesis), news->score);
    } else if (!search_.upper().has_cover()) {
      if (const std::optional<Hypothesis> partial = search_.take_partial()) offer(*partial);
    }
    if (!is_trusted_) return;
    if (search_.bound() == infinity) {
      incumbent_.prove_unsatisfiable();
    } else {
      incumbent_.raise_lower_bound(search_.bound());
    }
    incumbent_.report_progress(search_.cost_limit(), search_.rules_tried());
  }

 private:
  std::optional<Score> offer(const Hypothesis& hypothesis) {
    const std::optional<Score> score = incumbent_.offer(hypothesis);
    if (score) search_.upper().lower(*score);
    return score;
  }

  /// A check costs as much as many short steps, so it waits until it is a small part of the whole.
  /// Where the first cover ends the search, that is first given time to give way to a cheaper one,
  /// which is the likelier to be right.
  bool report_is_due() {
    if (first_ && search_.upper().has_news()) {
      return search_.work() > improved_at_ + improved_at_ / (search_.is_settled() ? 4 : 1);
    }
    return search_.work() - reported_at_ + search_.longest_step() > check_work_ * 4;
  }

  bool should_hand_over() {
    const bool is_stuck = search_.is_stuck();
    if (is_stuck && search_.work() - improved_at_ > hand_over_stuck_after) return true;
    if (search_.work() < hand_over_small_after || !(is_stuck || search_.plain_is_done())) return false;
    if (!is_small_) is_small_ = is_small(search_.problem(), runtime_);
    return *is_small_;
  }

  /// Lets the search of the relaxed task catch up with `allowed` work.
  void relax(Work allowed) {
    if (!relaxed_task_) {
      relaxed_task_ = relaxed(*search_.problem().task);
      if (std::unique_ptr<Problem> problem = compile::compile_task(*relaxed_task_, runtime_)) {
        relaxed_.emplace(std::move(problem), runtime_, nullptr);
      }
    }
    while (relaxed_ && relaxed_->work() < allowed && !relaxed_->plain_is_done() && relaxed_->step()) {
      if (const std::optional<master::UpperBound::News> news = relaxed_->upper().take_news())
        offer(news->hypothesis);
    }
  }

  bool first_;
  Incumbent& incumbent_;
  base::Runtime runtime_;
  Scheduler search_;
  Work check_work_;
  Work improved_at_ = 0;
  Work reported_at_ = 0;
  bool is_trusted_ = true;  ///< the evaluator has agreed with every score so far
  std::optional<bool> is_small_;
  std::optional<task::Task> relaxed_task_;
  std::optional<Scheduler> relaxed_;
};

}  // namespace

void run_column_generation(const task::Task& task, bool first, Incumbent& incumbent,
                           const base::Runtime& runtime) {
  const double start = runtime.budget.elapsed_seconds();
  std::unique_ptr<Problem> problem = compile::compile_task(task, runtime);
  if (!problem) return;
  // The search ends a little before the deadline, so that its last find can still be checked.
  const double left = runtime.budget.remaining_seconds();
  const double reserve = std::min(left / 4, 0.01 + 2 * (runtime.budget.elapsed_seconds() - start));
  const base::Budget budget(runtime.budget, std::isinf(left) ? 0 : std::max(left - reserve, 1e-9));
  JointSearch search(std::move(problem), first, incumbent, {budget, runtime.workers, runtime.warnings});
  try {
    search.run();
  } catch (const base::Interrupted&) {
    search.report();
    if (!incumbent.done()) throw;
  }
}

}  // namespace surmise::learn::driver
