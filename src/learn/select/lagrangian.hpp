// A lower bound on the cost of a cover. Put a price on each row and let a column earn the prices of
// its rows: then no cover costs less than all prices together, less the profits of the columns that
// make one. Any prices give a bound, and the best give that of the linear relaxation.
#pragma once

#include <cstdint>
#include <vector>

#include "learn/select/subproblem.hpp"

namespace surmise::learn::select {

struct Bound {
  double value = 0;  ///< includes what is taken
  /// By column. Taking it adds this to the bound if positive; leaving it out does if negative.
  std::vector<double> reduced_costs;
};

/// Whether a bound shows that nothing costs less than `upper`, with a margin for rounding.
inline bool reaches(double bound, std::int64_t upper) {
  const auto limit = static_cast<double>(upper);
  return bound > limit - 1 + 1e-4 + 1e-9 * limit;
}

/// Improves `problem.prices` for at most `steps` steps, or until the bound reaches `upper`.
Bound raise_bound(Subproblem& problem, std::int64_t upper, int steps, base::Ticker& ticker);

}  // namespace surmise::learn::select
