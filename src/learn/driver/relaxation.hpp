// `relaxation` looks for good partial hypotheses while none covers the hard examples. One wrong label makes
// the true rule look forbidden, so the search of the task itself never keeps it. In a copy of the task in
// which nothing is hard, that rule only pays a penalty. What the copy yields is evaluated like any other
// hypothesis, and its bounds are not used.
#pragma once

#include <functional>
#include <optional>

#include "learn/driver/scheduler.hpp"

namespace surmise::learn::driver {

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
