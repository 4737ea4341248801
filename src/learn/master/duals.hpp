// Prices on needs: the dual of covering them by rules.
//
// Suppose that no rule costs less than the needs it meets are priced at. Then any cover costs at
// least the sum of all prices, plus whatever its rules cost beyond their own needs. So one pass for
// underpriced rules either improves the known rules or proves a bound on all covers, and in that
// pass a draft dies as soon as the needs that it still meets are worth less than it costs.
#pragma once

#include <span>
#include <vector>

#include "learn/master/rows.hpp"
#include "learn/pricing/request.hpp"

namespace surmise::learn::master {

/// In `worth_unit`s.
struct Duals {
  std::vector<compile::WeightedRow> rows;

  Score total() const;
  Score worth_of(const pricing::Coverage& coverage) const;
};

/// The same price on each of the needs.
Duals even_duals(const CoveringRows& needs, std::span<const RowId> priced, Score each);

/// Prices on a few of the `open` needs under which none of the rules is underpriced, and whose total
/// is as great as can be found, but at most `enough`. Each open need is met by one of the rules.
Duals solve_duals(const CoveringRows& needs, std::span<const RowId> open,
                  std::span<const pricing::ColumnPtr> rules, Score enough, const base::Budget& budget,
                  Work& work);

}  // namespace surmise::learn::master
