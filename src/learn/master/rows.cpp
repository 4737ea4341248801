// Indexes the rows by point, covers them greedily, and samples them.
#include "learn/master/rows.hpp"

#include <algorithm>
#include <queue>

namespace surmise::learn::master {

CoveringRows::CoveringRows(const compile::Conditions& conditions, Kind kind)
    : conditions_(conditions),
      size_(conditions.rows.size() + (kind == Kind::hard ? 0 : conditions.soft_rows.size())),
      rows_of_point_(base::IndexLists::group(conditions.point_count, [&](auto add) {
        for (RowId row = 0; row < size_; ++row) {
          for (const Point point : points(row)) add(point, row);
        }
      })) {}

bool CoveringRows::are_met_by(const pricing::Coverage& coverage) const {
  const auto is_derived = [&](Point point) { return std::ranges::binary_search(coverage.points, point); };
  return std::ranges::all_of(
      conditions_.rows, [&](const std::vector<Point>& row) { return std::ranges::any_of(row, is_derived); });
}

std::vector<ColumnPtr> CoveringRows::meet_greedily(std::span<const ColumnPtr> columns) const {
  std::vector<bool> met(size());
  const auto yield = [&](const pricing::Column& column) {
    double count = 0;
    for_each_met(column.coverage, [&](RowId row) { count += met[row] ? 0 : 1; });
    return count / static_cast<double>(column.cost + 1);
  };
  // A yield only falls, so one that is still the greatest when brought up to date is the best.
  std::priority_queue<std::pair<double, std::size_t>> queue;
  for (std::size_t i = 0; i < columns.size(); ++i) queue.emplace(yield(*columns[i]), i);
  std::vector<ColumnPtr> chosen;
  while (!queue.empty() && queue.top().first > 0) {
    const auto [promised, i] = queue.top();
    queue.pop();
    if (const double actual = yield(*columns[i]); actual < promised) {
      queue.emplace(actual, i);
    } else {
      chosen.push_back(columns[i]);
      for_each_met(columns[i]->coverage, [&](RowId row) { met[row] = true; });
    }
  }
  return chosen;
}

std::size_t scattered_index(std::size_t i, std::size_t count, std::size_t size, std::size_t seed) {
  // Data is often periodic, so each stretch gives one at a scattered offset.
  const std::size_t begin = i * size / count;
  const std::size_t end = (i + 1) * size / count;
  return begin + base::hash_step(base::hash_step(seed, i), count) % (end - begin);
}

std::vector<RowId> sample_rows(std::span<const RowId> rows, std::size_t count, std::size_t seed) {
  if (rows.size() <= count) return {rows.begin(), rows.end()};
  std::vector<RowId> chosen(count);
  for (std::size_t i = 0; i < count; ++i) chosen[i] = rows[scattered_index(i, count, rows.size(), seed)];
  return chosen;
}

}  // namespace surmise::learn::master
