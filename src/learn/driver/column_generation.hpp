// Learning from all examples at once by the shortcuts, for as long as they are the better way.
#pragma once

#include "learn/driver/incumbent.hpp"

namespace surmise::learn::driver {

/// Returns when the incumbent is done, or when the rest is for the general path. Throws Interrupted.
void run_column_generation(const task::Task& task, bool first, Incumbent& incumbent,
                           const base::Runtime& runtime);

}  // namespace surmise::learn::driver
