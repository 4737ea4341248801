// Task::learn: the search, its history, and the predictions, all within one time limit.
#include "learn/driver/learn.hpp"

#include <algorithm>
#include <cmath>

#include "api/call.hpp"
#include "api/diagnose.hpp"
#include "api/folds.hpp"
#include "api/queries.hpp"
#include "api/remedies.hpp"
#include "api/results.hpp"
#include "api/tables.hpp"
#include "api/trial.hpp"
#include "base/memory.hpp"
#include "evaluate/directives.hpp"
#include "evaluate/evaluator.hpp"
#include "explain/checks.hpp"
#include "learn/driver/more_variables.hpp"
#include "surmise/task.hpp"

namespace surmise {
namespace {

// A search that runs to its deadline leaves this share of its time for the predictions.
constexpr double prediction_share = 0.05;
constexpr double most_prediction_seconds = 2;
// Once a limit is met, the predictions may go this far past it.
constexpr double grace_seconds = 0.25;
constexpr double diagnosis_seconds = 0.15;
constexpr std::size_t grace_bytes_per_megabyte = (std::size_t{1} << 20) / 10;

/// Zero, as for a Budget, when the search may take all the time that the job has.
double search_seconds(const task::Task& task, const base::Budget& budget) {
  if (!task.queries.empty()) return api::share_of_time(budget, 2);
  const double left = budget.remaining_seconds();
  if (task.tests.empty() || !std::isfinite(left)) return 0;
  return left - std::min(left * prediction_share, most_prediction_seconds);
}

/// Room to hand over a result, and for the caller to print it. It is held back from the search and the
/// predictions, which may use up all the memory that the system gives, and leave their terms in the task.
base::Reserve room_for_result(const task::Task& task) {
  constexpr std::size_t bytes_for_rules = std::size_t{512} << 10;
  constexpr std::size_t bytes_per_case = 128;
  return base::Reserve(bytes_for_rules + bytes_per_case * (task.examples.size() + task.tests.size()));
}

bool covers_hard_examples(const learn::driver::Result& found) {
  return found.assessment && found.assessment->hard_failures == 0;
}

Result to_result(const api::ReadTask& task, const learn::driver::Result& found, double seconds) {
  Result result{.status = static_cast<Status>(found.status),
                .cost = evaluate::cost_of(found.hypothesis),
                .lower_bound = found.lower_bound,
                .seconds = seconds};
  result.hypothesis = api::to_rules(found.hypothesis);
  result.final_cost = found.assessment ? found.assessment->final_cost : 0;
  result.cost += result.final_cost;
  for (const evaluate::Hypothesis& other : found.other_optima)
    result.other_optima.push_back(api::to_rules(other));
  result.stopped_early = found.stopped_early;
  result.price = task.options.table.price;
  if (found.assessment) result.legend = api::legend_of(task, result.hypothesis);
  if (found.assessment) result.coverage = api::to_coverage(task, *found.assessment);
  if (found.limit) result.limit = static_cast<Limit>(*found.limit);
  const evaluate::Assessment unchecked;
  const evaluate::Assessment& assessment = found.assessment ? *found.assessment : unchecked;
  // The rules are few, and are worth their directives even when the time is up.
  result.directives =
      evaluate::prolog_directives(task, found.hypothesis, assessment.needs_guards, base::Budget());
  result.calls_past_limit = found.statistics.calls_past_limit + assessment.past_limit;
  return result;
}

/// Keeps the latest progress, and each change of the best score or the bound.
class History {
 public:
  explicit History(const base::Budget& clock) : clock_(clock) {}

  const Progress& add(const learn::driver::Progress& progress) {
    latest_.cost_limit = progress.cost_limit;
    latest_.rules_tried = progress.rules_tried;
    latest_.phase = progress.phase ? name_of(*progress.phase) : "";
    return update(progress.best_score, progress.lower_bound);
  }

  const Progress& add(const learn::driver::Result& found) {
    if (!covers_hard_examples(found)) return update(std::nullopt, found.lower_bound);
    return update(evaluate::cost_of(found.hypothesis) + found.assessment->penalty, found.lower_bound);
  }

  /// For a phase before or after the search.
  const Progress& enter(std::string_view phase) {
    latest_.phase = phase;
    return update(latest_.best_score, latest_.lower_bound);
  }

  std::vector<Progress> take() { return std::move(changes_); }

 private:
  const Progress& update(std::optional<Score> best_score, Score lower_bound) {
    const bool changed = best_score != latest_.best_score || lower_bound != latest_.lower_bound;
    latest_.seconds = clock_.elapsed_seconds();
    latest_.best_score = best_score;
    latest_.lower_bound = lower_bound;
    if (changed) changes_.push_back(latest_);
    return latest_;
  }

  const base::Budget& clock_;
  Progress latest_;
  std::vector<Progress> changes_;
};

learn::driver::Result search(const api::ReadTask& task, const LearnOptions& options, api::Call& call,
                             History& history) {
  learn::driver::Options internal{.strategy = static_cast<learn::driver::Strategy>(options.strategy),
                                  .first = options.first && !task.is_data,
                                  .prove = options.prove,
                                  .stop_early = options.stop_early,
                                  .optima = options.optima};
  internal.on_better = [&](const learn::driver::Result& found) {
    const Progress& now = history.add(found);
    call.pass_on_warnings();
    if (options.on_better) options.on_better(to_result(task, found, now.seconds));
  };
  internal.on_progress = [&](const learn::driver::Progress& progress) {
    const Progress& now = history.add(progress);
    if (options.on_progress) options.on_progress(now);
  };
  const base::Reserve room = room_for_result(task);
  const base::Budget budget(call.budget(), search_seconds(task, call.budget()));
  return learn::driver::learn_with_enough_variables(task, internal, call.runtime(budget));
}

using Work = std::function<void(const base::Runtime&)>;

/// Returns the limit that stops `work`, if any.
std::optional<Limit> attempt(const Work& work, const base::Runtime& runtime) {
  try {
    runtime.budget.check();
    work(runtime);
    return std::nullopt;
  } catch (const base::Interrupted& stop) {
    return static_cast<Limit>(stop.limit());
  } catch (const std::bad_alloc&) {
    return Limit::memory;
  }
}

/// Runs `work` on the job's budget and, if that is spent, on a little more. Returns the job's limit if
/// even that is not enough.
std::optional<Limit> finish(api::Call& call, const Work& work) {
  const std::optional<Limit> limit = attempt(work, call.runtime());
  if (!limit) return std::nullopt;
  const base::Budget grace(grace_seconds, call.options().memory_limit * grace_bytes_per_megabyte, nullptr);
  return attempt(work, call.runtime(grace)) ? limit : std::nullopt;
}

void check_options(const task::Task& task, const LearnOptions& options, base::Warnings& warnings) {
  if (options.strategy == Strategy::single_example && !task.orderings.empty())
    throw base::InputError({},
                           "--strategy single-example is not supported with orderings; use --strategy joint");
  if (options.first && task.is_data)
    warnings.add({}, "--first has no effect on a table, whose search ends soon by itself");
  if (options.optima == 1) return;
  if (task.is_data) throw base::InputError({}, "--optima is not supported on a table");
  if (options.first || options.strategy != Strategy::joint)
    throw base::InputError({},
                           "--optima needs a proof, which --first and --strategy single-example do not seek");
}

/// A limit that stops the checks stops the search too, which reports it.
void check(const task::Task& task, api::Call& call) {
  // The checks look for slips in programs, and nobody has written those of a table.
  if (!call.options().on_warning || task.is_data) return;
  attempt([&](const base::Runtime& runtime) { explain::check_task(task, runtime); }, call.runtime());
  call.pass_on_warnings();
}

Diagnosis diagnose(const task::Task& task, const learn::driver::Result& found, api::Call& call) {
  if (!found.limit && call.budget().remaining_seconds() > diagnosis_seconds) {
    return api::diagnose(task, found, call.runtime());
  }
  const base::Budget grace(diagnosis_seconds, call.options().memory_limit * grace_bytes_per_megabyte,
                           nullptr);
  return api::diagnose(task, found, call.runtime(grace));
}

/// For a task that is unsatisfiable, or for which the single-example strategy has found nothing.
std::vector<Remedy> find_remedies(const api::ReadTask& task, Status status, const Diagnosis& diagnosis,
                                  api::Call& call) {
  const double seconds = api::remedy_seconds(call.options().time_limit);
  const base::Budget budget(call.budget(), seconds);
  std::vector<Remedy> remedies;
  attempt(
      [&](const base::Runtime& runtime) {
        remedies =
            status == Status::unsatisfiable
                ? api::try_remedies(task, diagnosis, runtime)
                : std::vector{
                      api::run_trial(task, {.kind = Remedy::Kind::joint_strategy}, seconds, runtime).remedy};
      },
      call.runtime(budget));
  return remedies;
}

}  // namespace

Result Task::learn(const LearnOptions& options, const Job& job) const {
  const auto& given = static_cast<const api::ReadTask&>(*task_);
  api::Call call(job, *given.sources);
  return call.run([&] {
    const double start = job.seconds();
    History history(call.budget());
    const auto enter = [&](std::string_view phase) {
      if (options.on_progress) options.on_progress(history.enter(phase));
    };
    enter("input_checks");
    check_options(given, options, call.runtime().warnings);
    check(given, call);
    const double checked = job.seconds();
    std::vector<Fold> folds;
    if (options.folds != 0) {
      enter("folds");
      folds = api::cross_validate(given, options, call.runtime());
    }
    const double validated = job.seconds();
    std::optional<api::ReadTask> priced;
    if (given.table && !given.options.table.price) {
      enter("price_choice");
      api::settle_price(priced.emplace(given), call.runtime());
    }
    const api::ReadTask& task = priced ? *priced : given;
    const double prepared = job.seconds();
    const learn::driver::Result found = search(task, options, call, history);
    const double searched = job.seconds();
    if (found.runaway) call.runtime().warnings.add(found.runaway->location, found.runaway->message);
    history.add(found);
    Result result = to_result(task, found, 0);
    result.statistics = api::to_statistics(found.statistics);
    std::vector<Statistics::Phase>& phases = result.statistics.phases;
    if (priced) phases.insert(phases.begin(), {"price_choice", prepared - validated});
    if (options.folds != 0) phases.insert(phases.begin(), {"folds", validated - checked});
    result.folds = std::move(folds);
    phases.insert(phases.begin(), {"input_checks", checked - start});
    phases.push_back({"prediction"});
    result.history = history.take();
    if (options.optima != 1) result.has_all_optima = found.has_all_optima;
    const base::Reserve room = room_for_result(task);
    if (!task.queries.empty()) {
      enter("prediction");
      api::answer_queries(task, found, options, call.runtime(), result);
    }
    if (found.assessment && !task.tests.empty()) {
      enter("prediction");
      const std::optional<Limit> limit = finish(call, [&](const base::Runtime& runtime) {
        const syntax::Program program = evaluate::parse_hypothesis(task, found.hypothesis, runtime.budget);
        result.predictions = api::to_predictions(task, evaluate::Evaluator(task, runtime).predict(program));
      });
      if (!result.limit) result.limit = limit;
    }
    if (!covers_hard_examples(found)) result.diagnosis = diagnose(task, found, call);
    const double diagnosed = job.seconds();
    phases.back().seconds = diagnosed - searched;
    if (result.diagnosis && found.runaway)
      result.diagnosis->endless_rule = call.describe(found.runaway->location, found.runaway->message);
    const bool has_remedies = result.status == Status::unsatisfiable || options.strategy != Strategy::joint;
    if (result.diagnosis && !result.limit && options.try_remedies && has_remedies) {
      enter("remedies");
      result.diagnosis->remedies = find_remedies(task, result.status, *result.diagnosis, call);
      phases.push_back({"remedies", job.seconds() - diagnosed});
    }
    result.statistics.peak_memory = base::peak_resident_bytes();
    result.seconds = job.seconds();
    return result;
  });
}

}  // namespace surmise
