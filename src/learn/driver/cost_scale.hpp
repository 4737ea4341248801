// `cost_scaling` divides all costs and penalties of a task by their greatest common divisor. Every score is
// then divided by the same factor, so the best hypotheses stay the same, and a bound on the divided task,
// multiplied again, bounds the task itself. The search then takes the same course at whatever scale the costs
// are written.
#pragma once

#include <optional>

#include "evaluate/hypothesis.hpp"
#include "learn/control.hpp"

namespace surmise::learn::driver {

class CostScale {
 public:
  /// The task must outlive it.
  CostScale(const task::Task& task, const Control& control);

  /// The task with its costs divided.
  const task::Task& task() const { return divided_ ? *divided_ : original_; }

  /// Converts a score of the original task to one of the divided task.
  Score divide(Score score) const { return score / factor_; }
  /// These two convert back. `infinity` stays as it is.
  Score restore(Score score) const { return score >= infinity / factor_ ? infinity : score * factor_; }
  evaluate::Hypothesis restore(evaluate::Hypothesis hypothesis) const;

 private:
  const task::Task& original_;
  Score factor_ = 1;
  std::optional<task::Task> divided_;
};

}  // namespace surmise::learn::driver
