// Tiny seeded tasks with the features of the ILASP dialect.
#pragma once

#include "learn/property/random_task.hpp"

namespace surmise::test {

/// Choice heads, conditions, weak constraints, orderings, filters, arithmetic and a final bias, in any
/// mixture. The examples and orderings are those of a planted hypothesis, and some are wrong. Traits are
/// symbols of a task, so `rules` and `planted` serve only a task without a final bias; `whole_space` gives
/// those of any.
RandomTask ilasp_task(int seed);

}  // namespace surmise::test
