// Dual values for the covering rows, from the linear relaxation of the restricted master problem.
//
// Suppose that the rows have values, none negative, and call a rule's cost less the values of the rows that
// it meets its *reduced cost*. A cover meets every row, so it costs at least the sum of all the values plus
// the reduced costs of its rules. If pricing finds no rule of negative reduced cost, that sum is therefore a
// lower bound on every cover. This is the bound of column generation (Gilmore and Gomory, 1961). It holds for
// any values, so they need not be optimal and most rows can be left at zero.
//
// A hypothesis may leave a soft row unmet and pay its penalty instead. If no soft row has a value above its
// penalty, the same sum is therefore a lower bound on every score.
#pragma once

#include <span>
#include <vector>

#include "learn/master/rows.hpp"
#include "learn/pricing/objective.hpp"

namespace surmise::learn::master {

/// A dual value that outweighs the cost of any rule, and that can still be added up over a sample of rows.
constexpr Score dominant_dual = pricing::to_dual(Score{1} << 30);

/// Values are in `pricing::dual_unit`s.
struct Duals {
  std::vector<compile::WeightedRow> rows;

  Score total() const;
  /// The sum of the values of the rows that the coverage meets.
  Score value_of(const pricing::Coverage& coverage) const;
};

/// Gives each of the `chosen` rows the value `dominant_dual`.
Duals dominant_duals(const CoveringRows& rows, std::span<const RowId> chosen);

/// Gives values to a few of the `open` rows, so that no column has a negative reduced cost and the total is
/// as great as can be found, but only just above `most`. Each open row that is hard must be met by one of the
/// columns.
Duals solve_duals(const CoveringRows& rows, std::span<const RowId> open, std::span<const ColumnPtr> columns,
                  Score most, Score cost_step, const Control& control, const base::Budget& budget,
                  Work& work);

}  // namespace surmise::learn::master
