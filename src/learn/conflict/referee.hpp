// What the conflict-driven search needs from whoever keeps the best hypothesis and the best bound.
#pragma once

#include <cstdint>
#include <optional>

#include "evaluate/hypothesis.hpp"

namespace surmise::learn::conflict {

using evaluate::Hypothesis;
using task::Score;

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

  virtual void report_progress(Score cost_limit, std::uint64_t rules_tried) = 0;
  /// Whether the search should stop.
  virtual bool done() const = 0;
};

}  // namespace surmise::learn::conflict
