// `threshold_sweep` searches a task that has thresholds, or that is rows of data, in the form of
// sweep/dataset.hpp, whose size does not depend on the number of constants. Local search finds hypotheses,
// which the incumbent checks like any others. Bounds come from sweep/proof.hpp alone, and only where the
// tests make up the task's whole space. It takes the place of column generation, and is switched off with it.
#pragma once

#include "learn/driver/incumbent.hpp"

namespace surmise::learn::driver {

/// Returns whether the run should end without a proof. `prove` is `Options::prove`. Throws Interrupted.
bool run_sweep(const task::Task& task, bool prove, Incumbent& incumbent, const Control& control,
               const base::Runtime& runtime);

}  // namespace surmise::learn::driver
