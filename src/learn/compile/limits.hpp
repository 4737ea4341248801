// The tasks that column generation cannot express, or whose numbers it cannot be trusted with. They go to the
// conflict-driven search.
#pragma once

#include <functional>

#include "learn/score.hpp"
#include "task/task.hpp"

namespace surmise::learn::compile {

/// Whether the task has what tables of rows cannot express: choice rules or weak constraints from modes,
/// orderings, a cost of the hypothesis as a whole, or arithmetic in an atom of a mode.
bool is_beyond_tables(const task::Task& task);

/// Whether a rule might cost 2^30, which the dual value of an unmet row, `master::dominant_dual`, has to
/// outweigh.
bool has_huge_costs(const task::Bias& bias);

/// Calls its argument with each value that a variable may take.
using ValueLister = std::function<void(const std::function<void(syntax::Symbol)>&)>;

/// Whether a body mode is an equation with arithmetic that might overflow on the values that are listed. A
/// join computes such a side forwards and lets it wrap around. The grounder may solve it for its variable
/// instead, and then finds only the values that do not wrap, so the two could give one rule different
/// meanings.
bool equation_may_overflow(const task::Task& task, const ValueLister& list_values);

}  // namespace surmise::learn::compile
