#include "learn/cover/record.hpp"

#include <algorithm>

namespace surmise::learn {

Record::Record(const Problem& problem) : task_(*problem.task) {
  if (task_.bias.max_cost && !problem.conditions.soft) below_ = capped_sum(*task_.bias.max_cost, 1);
}

void Record::improve(std::vector<Found> rules, Score score) {
  if (score >= below_) return;
  lower(score);
  news_.emplace(std::move(rules), score);
}

void Record::lower(Score score) {
  below_ = std::min(below_, score);
  has_cover_ = true;
}

std::optional<Record::News> Record::take_news() {
  auto news = std::exchange(news_, std::nullopt);
  if (!news) return std::nullopt;
  return News{spell(std::move(news->first)), news->second};
}

Hypothesis Record::spell(std::vector<Found> rules) const {
  // The rules of one predicate stand together, as Prolog wants them.
  std::ranges::sort(rules, comes_before);
  std::ranges::stable_sort(rules, {}, [](const Found& found) { return found->rule.head.mode; });
  Hypothesis hypothesis;
  for (const Found& found : rules) hypothesis.push_back({space::to_string(task_, found->rule), found->cost});
  return hypothesis;
}

}  // namespace surmise::learn
