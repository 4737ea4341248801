#include "learn/master/rows.hpp"

#include <algorithm>
#include <numeric>
#include <queue>

namespace surmise::learn::master {

CoveringRows::CoveringRows(const compile::Conditions& conditions)
    : conditions_(conditions), starts_(conditions.point_count + 2) {
  for (const std::vector<Point>& need : conditions.needs) {
    for (const Point point : need) ++starts_[point + 2];
  }
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  needs_.resize(starts_.back());
  for (RowId need = 0; need < size(); ++need) {
    for (const Point point : points(need)) needs_[starts_[point + 1]++] = need;
  }
}

bool CoveringRows::are_met_by(const pricing::Coverage& coverage) const {
  const auto is_derived = [&](Point point) { return std::ranges::binary_search(coverage.points, point); };
  return std::ranges::all_of(conditions_.needs, [&](const std::vector<Point>& need) {
    return std::ranges::any_of(need, is_derived);
  });
}

std::vector<pricing::ColumnPtr> CoveringRows::meet_greedily(std::span<const pricing::ColumnPtr> rules) const {
  std::vector<bool> met(size());
  const auto yield = [&](const pricing::Column& rule) {
    double count = 0;
    for_each_met(rule.coverage, [&](RowId need) { count += met[need] ? 0 : 1; });
    return count / static_cast<double>(rule.cost + 1);
  };
  // A yield only falls, so one that is still the greatest when brought up to date is the best.
  std::priority_queue<std::pair<double, std::size_t>> queue;
  for (std::size_t i = 0; i < rules.size(); ++i) queue.emplace(yield(*rules[i]), i);
  std::vector<pricing::ColumnPtr> chosen;
  while (!queue.empty() && queue.top().first > 0) {
    const auto [promised, i] = queue.top();
    queue.pop();
    if (const double actual = yield(*rules[i]); actual < promised) {
      queue.emplace(actual, i);
    } else {
      chosen.push_back(rules[i]);
      for_each_met(rules[i]->coverage, [&](RowId need) { met[need] = true; });
    }
  }
  return chosen;
}

std::vector<RowId> spread(std::span<const RowId> needs, std::size_t count, std::size_t turn) {
  if (needs.size() <= count) return {needs.begin(), needs.end()};
  std::vector<RowId> chosen(count);
  for (std::size_t i = 0; i < count; ++i) {
    // Data is often periodic, so each stretch gives one at a scattered offset.
    const std::size_t begin = i * needs.size() / count;
    const std::size_t end = (i + 1) * needs.size() / count;
    chosen[i] = needs[begin + base::hash_step(base::hash_step(turn, i), count) % (end - begin)];
  }
  return chosen;
}

}  // namespace surmise::learn::master
