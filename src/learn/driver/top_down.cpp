// A task with a Prolog background goes to column generation if it can be tabulated. The top-down search is
// complete by itself, and takes over with whatever hypothesis and bound that has left.
#include "learn/driver/column_generation.hpp"
#include "learn/driver/strategies.hpp"
#include "learn/topdown/search.hpp"
#include "learn/topdown/tabulation.hpp"

namespace surmise::learn::driver {

void learn_over_prolog(const task::Task& task, bool first, Incumbent& incumbent, const Control& control,
                       const base::Runtime& runtime) {
  if (!incumbent.done() && control.is_on(Technique::column_generation)) {
    if (const std::optional<task::Task> tabulated = topdown::tabulate(task, control, runtime))
      run_column_generation(*tabulated, first, incumbent, control, runtime);
  }
  if (incumbent.done()) return;

  incumbent.patience().expect_levels();
  const Incumbent::CompleteSearch complete(incumbent);
  const topdown::Listener listener{
      .offer = [&](const Hypothesis& hypothesis) { return incumbent.offer(hypothesis); },
      .report =
          [&](Score bound, Score size) {
            incumbent.raise_lower_bound(bound);
            incumbent.report_progress(size);
          },
      .is_done = [&] { return incumbent.done(); }};
  topdown::search(task, incumbent.best_score(), listener, control, runtime);
}

}  // namespace surmise::learn::driver
