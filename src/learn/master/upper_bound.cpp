// A hypothesis is kept as columns, and printed only when it is about to be checked.
#include "learn/master/upper_bound.hpp"

#include <algorithm>

namespace surmise::learn::master {

UpperBound::UpperBound(const Problem& problem) : task_(problem.task) {
  if (task_.bias.max_cost && !problem.conditions.soft) below_ = capped_sum(*task_.bias.max_cost, 1);
}

void UpperBound::improve(std::vector<ColumnPtr> columns, Score score) {
  if (score >= below_) return;
  lower(score);
  claimed_ = std::move(columns);
  claimed_score_ = score;
}

void UpperBound::lower(Score score) {
  below_ = std::min(below_, score);
  has_cover_ = true;
}

std::optional<UpperBound::Claim> UpperBound::claim() const {
  if (!claimed_) return std::nullopt;
  return Claim{to_hypothesis(task_, *claimed_), claimed_score_};
}

evaluate::Hypothesis to_hypothesis(const task::Task& task, std::vector<ColumnPtr> columns) {
  std::ranges::sort(columns, pricing::comes_before);
  std::ranges::stable_sort(columns, {}, [](const ColumnPtr& column) { return column->rule.head.mode; });
  evaluate::Hypothesis hypothesis;
  for (const ColumnPtr& column : columns)
    hypothesis.push_back({space::to_string(task, column->rule), column->cost});
  return hypothesis;
}

}  // namespace surmise::learn::master
