// A variable that nothing else binds takes the integers between its bounds, as `X` does in `1 < X < 4`.
#pragma once

#include <optional>

#include "base/budget.hpp"
#include "ground/clause.hpp"

namespace surmise::ground {

/// A range for some unsafe variable that the query's comparisons bound on both sides by safe terms. The range
/// includes its ends, and leaves strictness to the comparisons.
std::optional<Goal> enclosing_range(const Query& query, const syntax::Symbols& symbols,
                                    const base::Budget& budget);

}  // namespace surmise::ground
