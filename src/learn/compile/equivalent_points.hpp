// Where no rule can have a variable of its own in the body, a rule sees of a point only which of a
// few literals hold there. Real data repeats those patterns thousands of times.
#pragma once

#include "learn/compile/problem.hpp"

namespace surmise::learn::compile {

/// By point: the first that every useful rule treats alike. Empty if that is not worth finding out.
std::vector<Point> find_equivalent_points(const Problem& problem, const base::Budget& budget);

}  // namespace surmise::learn::compile
