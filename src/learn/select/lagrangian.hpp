// The Lagrangian lower bound on the cost of a cover. Each row has a multiplier, and a column's reduced cost
// is its cost less the multipliers of its rows. No cover costs less than the sum of all multipliers and all
// negative reduced costs. Any multipliers give a bound, and the best give that of the linear relaxation.
#pragma once

#include <cstdint>
#include <vector>

#include "learn/select/subproblem.hpp"
#include "learn/tuning.hpp"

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

/// Improves `problem.multipliers` for at most `steps` steps, or until the bound reaches `upper`.
Bound raise_bound(Subproblem& problem, std::int64_t upper, int steps, const Tuning& tuning,
                  base::Ticker& ticker);

}  // namespace surmise::learn::select
