// `equivalent_points` merges the points that no rule can tell apart. If no rule can have a variable of its
// own in the body, a rule sees of a point only which of a few literals hold there. Two points that are
// instances of the same heads, and at which the same literals hold, are then derived by the same rules. Real
// data repeats such patterns thousands of times.
//
// It needs a problem without learned predicates, whose tables would tell more points apart, and without
// closed worlds, whose false positives are counted one by one.
#pragma once

#include "learn/compile/problem.hpp"

namespace surmise::learn::compile {

/// Returns for each point the first one that is equivalent to it, or nothing if the technique does not apply.
std::vector<Point> find_equivalent_points(const Problem& problem, const base::Budget& budget);

}  // namespace surmise::learn::compile
