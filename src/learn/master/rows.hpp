// The needs of a problem, looked up by the points that meet them.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "learn/pricing/column.hpp"

namespace surmise::learn::master {

using compile::Point;
using compile::Problem;

using RowId = std::uint32_t;

class CoveringRows {
 public:
  explicit CoveringRows(const compile::Conditions& conditions);

  std::size_t size() const { return conditions_.needs.size(); }
  const std::vector<Point>& points(RowId need) const { return conditions_.needs[need]; }

  /// May visit a need more than once.
  template <class Visit>
  void for_each_met(const pricing::Coverage& coverage, Visit&& visit) const {
    for (const Point point : coverage.points) {
      for (std::size_t i = starts_[point]; i < starts_[point + 1]; ++i) visit(needs_[i]);
    }
  }

  bool are_met_by(const pricing::Coverage& coverage) const;
  /// Some of the rules that together meet all that the rules can, chosen by needs met for their cost.
  std::vector<pricing::ColumnPtr> meet_greedily(std::span<const pricing::ColumnPtr> rules) const;

 private:
  const compile::Conditions& conditions_;
  std::vector<std::uint32_t> starts_;
  std::vector<RowId> needs_;
};

/// At most `count` of the needs, from all over the list. Another `turn` gives others.
std::vector<RowId> spread(std::span<const RowId> needs, std::size_t count, std::size_t turn = 0);

}  // namespace surmise::learn::master
