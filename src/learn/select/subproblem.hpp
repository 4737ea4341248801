// What is left of a weighted set cover at one node of the search: the open rows, and the columns that
// may still cover them.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "base/budget.hpp"
#include "base/lists.hpp"

namespace surmise::learn::select {

/// Amounts of the two things that a selection may be limited in: cost, and counted candidates.
using Load = std::array<std::int64_t, 2>;

struct CoverColumn {
  std::uint32_t id;
  std::int64_t cost;
  Load load;
};

struct Cover {
  std::vector<std::uint32_t> ids;
  std::int64_t cost = 0;
};

struct Subproblem {
  std::vector<CoverColumn> columns;
  base::IndexLists rows_of;  ///< by column, never empty
  std::size_t row_count = 0;
  Cover taken;
  Load room;
  std::vector<double> multipliers;  ///< the Lagrangian multipliers: of the rows, then of the limits

  /// What is left on taking the columns `take` and keeping only those that are `allowed`. Nothing if a
  /// row can then not be covered, or the cost reaches `upper`.
  std::optional<Subproblem> narrow(std::span<const std::uint32_t> take, const std::vector<bool>& allowed,
                                   std::int64_t upper, base::Ticker& ticker) const;

  /// A cover, by the greedy rule on costs less the multipliers of the rows; none if the limits get in its
  /// way.
  std::optional<Cover> cover_greedily(base::Ticker& ticker) const;
};

}  // namespace surmise::learn::select
