// Runs a strategy, and turns a limit into the best result so far.
//
// `column_generation` goes first wherever the task can be compiled; scheduler.hpp says why its bound holds
// for every hypothesis. The conflict-driven search is complete by itself, and takes over with whatever
// hypothesis and bound column generation has left.
#include "learn/driver/learn.hpp"

#include <new>

#include "ground/runaway.hpp"
#include "learn/conflict/search.hpp"
#include "learn/driver/column_generation.hpp"
#include "learn/driver/strategies.hpp"
#include "learn/driver/sweeping.hpp"

namespace surmise::learn::driver {

void learn_jointly(const task::Task& task, bool first, Incumbent& incumbent, const Control& control,
                   const base::Runtime& runtime) {
  if (!incumbent.done() && control.is_on(Technique::column_generation))
    run_column_generation(task, first, incumbent, control, runtime);
  if (incumbent.done()) return;

  const Control::Timer timer(control, Phase::conflict_search);
  incumbent.start_complete_search();
  conflict::ConflictSearch search(task, incumbent, control, runtime);
  try {
    while (!incumbent.done()) search.step();
  } catch (const conflict::Disagreement& fault) {
    incumbent.withdraw_bounds(fault.what());
  }
}

Result learn(const task::Task& task, const Options& options, const base::Runtime& runtime) {
  Control control(options.switches, options.tuning);
  Incumbent incumbent(task, options, control, runtime);
  if (options.on_progress) control.listen_to_phases([&] { incumbent.repeat_progress(); });
  std::optional<base::Limit> limit;
  std::optional<ground::Runaway> runaway;
  try {
    incumbent.offer({});
    if (options.strategy == Strategy::single_example) {
      learn_from_single_examples(task, incumbent, control, runtime);
    } else if (!run_sweep(task, options.prove, incumbent, control, runtime)) {
      learn_jointly(task, options.first, incumbent, control, runtime);
    }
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
  if (runaway) result.runaway = runaway->warning();
  result.statistics = control.statistics();
  return result;
}

}  // namespace surmise::learn::driver
