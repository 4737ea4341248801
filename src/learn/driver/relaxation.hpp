// `relaxation` looks for good partial hypotheses while none covers the hard examples. One wrong label makes
// the true rule look forbidden, so the search of the task itself never keeps it. In a copy of the task in
// which nothing is hard, that rule only pays a penalty. What the copy yields is evaluated like any other
// hypothesis, and its bounds are not used.
#pragma once

#include <functional>
#include <optional>

#include "learn/driver/scheduler.hpp"

namespace surmise::learn::driver {

/// How a hard example that forbids all unlisted atoms is charged. One that is charged by its atoms has no
/// bracket, which the conflict-driven search relies on.
enum class ClosedExamples : std::uint8_t { by_atoms, as_wholes };

/// The task with a penalty on whatever is hard. `step` is the unit of the tuned penalties.
task::Task relaxed(task::Task task, Score step, const Tuning& tuning, ClosedExamples closed);

/// Column generation on the relaxed task.
class Relaxation {
 public:
  Relaxation(const compile::Problem& problem, const base::Runtime& runtime);

  /// Searches plain rules until it has done `allowed` work in all, and offers each better hypothesis.
  void catch_up(Work allowed, const std::function<void(const evaluate::Hypothesis&)>& offer);

 private:
  task::Task task_;
  std::optional<Scheduler> search_;  ///< absent if the copy cannot be compiled
};

}  // namespace surmise::learn::driver
