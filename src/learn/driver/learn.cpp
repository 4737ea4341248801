// Runs a strategy, and turns a limit into the best result so far.
//
// `column_generation` goes first wherever the task can be compiled; scheduler.hpp says why its bound holds
// for every hypothesis. The conflict-driven search is complete by itself, and takes over with whatever
// hypothesis and bound column generation has left. Where learned bodies may read what the background derives
// from learned atoms, column generation cannot judge the rules that the task is most likely about. The
// conflict-driven search then goes first, and the two share the work from there on. A task with nothing but
// weak constraints to learn has a search of its own in the place of column generation.
#include "learn/driver/learn.hpp"

#include <new>

#include "ground/runaway.hpp"
#include "learn/compile/limits.hpp"
#include "learn/compile/roles.hpp"
#include "learn/compile/slice.hpp"
#include "learn/driver/column_generation.hpp"
#include "learn/driver/conflict_driven.hpp"
#include "learn/driver/optima.hpp"
#include "learn/driver/strategies.hpp"
#include "learn/driver/sweeping.hpp"
#include "learn/preference/search.hpp"

namespace surmise::learn::driver {

namespace {

void learn_preferences(const task::Task& task, Incumbent& incumbent, ConflictDriven& complete,
                       const Control& control, const base::Runtime& runtime) {
  const auto share = [&](Work done) {
    if (incumbent.best_score()) return;
    complete.catch_up(done - control.tuning().preference_head_start);
    incumbent.patience().expect_levels();
  };
  try {
    preference::search_preferences(task, incumbent, share, control, runtime);
  } catch (const conflict::Disagreement& fault) {
    incumbent.withdraw_bounds(fault.what());
  }
}

}  // namespace

void learn_jointly(const task::Task& task, bool first, Incumbent& incumbent, const Control& control,
                   const base::Runtime& runtime) {
  if (task.prolog) return learn_over_prolog(task, first, incumbent, control, runtime);
  if (incumbent.done()) return;
  const std::optional<task::Task> sliced = compile::slice(task, control, runtime.budget);
  const task::Task& needed = sliced ? *sliced : task;
  ConflictDriven complete(needed, incumbent, control, runtime);
  if (compile::is_beyond_tables(needed)) {
    learn_preferences(needed, incumbent, complete, control, runtime);
  } else if (control.is_on(Technique::column_generation)) {
    std::function<void(Work)> share;
    if (compile::has_feedback(needed, runtime.budget) && complete.prices_rules()) {
      share = [&](Work done) { complete.catch_up(control.tuning().feedback_head_start + done); };
      share(0);
    }
    if (!incumbent.done()) run_column_generation(needed, first, incumbent, control, runtime, share);
  }
  complete.finish();
}

Result learn(const task::Task& task, const Options& options, const base::Runtime& runtime) {
  Control control(options.switches, options.tuning);
  Incumbent incumbent(task, options, control, runtime);
  if (options.on_progress) control.listen_to_phases([&] { incumbent.repeat_progress(); });
  std::optional<base::Limit> limit;
  std::optional<ground::Runaway> runaway;
  Optima optima;
  bool stopped_early = false;
  try {
    incumbent.offer({});
    if (options.known != nullptr) {
      incumbent.offer(options.known->hypothesis);
      incumbent.raise_lower_bound(options.known->lower_bound);
    }
    if (options.strategy == Strategy::single_example) {
      learn_from_single_examples(task, incumbent, control, runtime);
    } else if (compile::is_beyond_tables(task) ||
               !run_sweep(task, options.prove, incumbent, control, runtime)) {
      learn_jointly(task, options.first, incumbent, control, runtime);
    }
    if (options.optima != 1) list_optima(task, incumbent.result(), options, optima, control, runtime);
  } catch (const WorkIsSpent&) {
    stopped_early = !incumbent.done() && incumbent.patience().may_stop_early();
  } catch (const ground::Runaway& interrupted) {
    limit = interrupted.limit();
    runaway = interrupted;
  } catch (const base::Interrupted& interrupted) {
    limit = interrupted.limit();
  } catch (const std::bad_alloc&) {
    limit = base::Limit::memory;
  }
  Result result = incumbent.result();
  result.limit = limit;
  result.stopped_early = stopped_early;
  result.other_optima = std::move(optima.others);
  result.has_all_optima = optima.is_complete;
  if (runaway) result.runaway = runaway->warning();
  result.statistics = control.statistics();
  return result;
}

}  // namespace surmise::learn::driver
