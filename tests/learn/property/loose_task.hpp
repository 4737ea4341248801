// Tiny `.las` tasks with no plan behind them. The tasks of random_task.hpp look like those that people learn
// from; these go for the corners in which prunings fail: examples that share a context, even loops, choices
// and disjunctions that hold learnable atoms, rules that cost nothing, bodies that only a negation links,
// long rules and no guards.
#pragma once

#include "learn/property/random_task.hpp"

namespace surmise::test {

/// The task has no `wider` form.
RandomTask loose_task(int seed);

}  // namespace surmise::test
