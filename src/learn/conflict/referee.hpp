// What the conflict-driven search needs from whoever keeps the best hypothesis and the best bound.
#pragma once

#include <optional>
#include <stdexcept>

#include "evaluate/hypothesis.hpp"

namespace surmise::learn::conflict {

using evaluate::Hypothesis;
using task::Score;

/// The search and the evaluator disagree on a hypothesis, which is a fault in one of them.
class Disagreement : public std::logic_error {
 public:
  using std::logic_error::logic_error;
};

class Referee {
 public:
  virtual ~Referee() = default;

  /// Evaluates a hypothesis on every example, and keeps it if it is the best so far. The hypothesis must
  /// be within `Bias::max_cost`.
  virtual evaluate::Assessment judge(const Hypothesis& hypothesis) = 0;
  /// The score of the best hypothesis that covers the hard examples, if there is one yet.
  virtual std::optional<Score> best_score() const = 0;

  /// Claims that no hypothesis of the whole space that covers the hard examples scores less than `bound`.
  virtual void raise_lower_bound(Score bound) = 0;
  /// Claims that no hypothesis of the whole space covers the hard examples.
  virtual void prove_unsatisfiable() = 0;

  virtual void report_progress(Score cost_limit) = 0;
  /// Whether the search should stop.
  virtual bool done() const = 0;
};

}  // namespace surmise::learn::conflict
