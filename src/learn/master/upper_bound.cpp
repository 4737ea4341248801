#include "learn/master/upper_bound.hpp"

#include <algorithm>

namespace surmise::learn::master {

UpperBound::UpperBound(const Problem& problem) : task_(*problem.task) {
  if (task_.bias.max_cost && !problem.conditions.soft) below_ = capped_sum(*task_.bias.max_cost, 1);
}

void UpperBound::improve(std::vector<pricing::ColumnPtr> rules, Score score) {
  if (score >= below_) return;
  lower(score);
  news_.emplace(std::move(rules), score);
}

void UpperBound::lower(Score score) {
  below_ = std::min(below_, score);
  has_cover_ = true;
}

std::optional<UpperBound::News> UpperBound::take_news() {
  auto news = std::exchange(news_, std::nullopt);
  if (!news) return std::nullopt;
  return News{spell(std::move(news->first)), news->second};
}

Hypothesis UpperBound::spell(std::vector<pricing::ColumnPtr> rules) const {
  // The rules of one predicate stand together, as Prolog wants them.
  std::ranges::sort(rules, pricing::comes_before);
  std::ranges::stable_sort(rules, {}, [](const pricing::ColumnPtr& found) { return found->rule.head.mode; });
  Hypothesis hypothesis;
  for (const pricing::ColumnPtr& found : rules)
    hypothesis.push_back({space::to_string(task_, found->rule), found->cost});
  return hypothesis;
}

}  // namespace surmise::learn::master
