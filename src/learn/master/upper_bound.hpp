// The score that column generation has to beat, and the newest hypothesis that it has found itself.
#pragma once

#include <optional>
#include <vector>

#include "evaluate/hypothesis.hpp"
#include "learn/master/rows.hpp"

namespace surmise::learn::master {

class UpperBound {
 public:
  /// A hypothesis with the score that the search gives it, which the evaluator has yet to confirm.
  struct Claim {
    evaluate::Hypothesis hypothesis;
    Score score;
  };

  explicit UpperBound(const Problem& problem);

  /// Whether some hypothesis is known to cover the hard examples.
  bool has_cover() const { return has_cover_; }
  /// Only hypotheses that score less than this are of interest. Until there is a cover it is `infinity`, or
  /// one more than `Bias::max_cost` if no goal has a penalty.
  Score below() const { return below_; }

  /// Takes a hypothesis that covers the hard examples, if it scores less than `below`.
  void improve(std::vector<ColumnPtr> columns, Score score);
  /// Takes the score of a cover that was found elsewhere.
  void lower(Score score);

  bool has_claim() const { return claimed_.has_value(); }
  /// The newest hypothesis that `improve` took, until `settle_claim` is called.
  std::optional<Claim> claim() const;
  void settle_claim() { claimed_.reset(); }

 private:
  const task::Task& task_;
  Score below_ = infinity;
  bool has_cover_ = false;
  std::optional<std::vector<ColumnPtr>> claimed_;
  Score claimed_score_ = 0;
};

/// Prints the rules. Those of one predicate stand together, as Prolog wants them.
evaluate::Hypothesis to_hypothesis(const task::Task& task, std::vector<ColumnPtr> columns);

}  // namespace surmise::learn::master
