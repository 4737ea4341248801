// The covering rows of a problem, looked up by the points that meet them.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/lists.hpp"
#include "learn/pricing/column.hpp"

namespace surmise::learn::master {

using compile::Point;
using compile::Problem;
using pricing::ColumnPtr;

/// An index into `compile::Conditions::rows`, or from their end on into its `soft_rows`.
using RowId = std::uint32_t;

class CoveringRows {
 public:
  enum class Kind : std::uint8_t { hard, hard_and_soft };

  CoveringRows(const compile::Conditions& conditions, Kind kind);

  std::size_t size() const { return size_; }
  const std::vector<Point>& points(RowId row) const {
    return row < conditions_.rows.size() ? conditions_.rows[row]
                                         : conditions_.soft_rows[row - conditions_.rows.size()].points;
  }
  /// What it costs to leave the row unmet, which is `infinity` for a hard one.
  Score penalty(RowId row) const {
    return row < conditions_.rows.size() ? infinity
                                         : conditions_.soft_rows[row - conditions_.rows.size()].value;
  }

  /// Visits the rows that the coverage meets, each once for every point of it that is derived.
  template <class Visit>
  void for_each_met(const pricing::Coverage& coverage, Visit&& visit) const {
    for (const Point point : coverage.points) {
      for (const RowId row : rows_of_point_[point]) visit(row);
    }
  }
  /// Whether the coverage meets all the hard rows.
  bool are_met_by(const pricing::Coverage& coverage) const;

  /// Chooses columns by the new rows that they meet for their cost, until they meet all that any of them can.
  std::vector<ColumnPtr> meet_greedily(std::span<const ColumnPtr> columns) const;

 private:
  const compile::Conditions& conditions_;
  std::size_t size_;
  base::IndexLists rows_of_point_;
};

/// The `i`th of `count` indices below `size`, which lie all over that range. Another `seed` gives others.
std::size_t scattered_index(std::size_t i, std::size_t count, std::size_t size, std::size_t seed);
/// Returns at most `count` of the rows, from all over the list. Another `seed` gives others.
std::vector<RowId> sample_rows(std::span<const RowId> rows, std::size_t count, std::size_t seed = 0);

}  // namespace surmise::learn::master
