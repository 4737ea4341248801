// Runs column generation on a task, has the incumbent check what it finds, and decides when to hand over to
// the conflict-driven search.
#pragma once

#include <functional>

#include "learn/driver/incumbent.hpp"

namespace surmise::learn::driver {

/// Returns when the incumbent is done, or when the rest is for the conflict-driven search. `first` is
/// `Options::first`. Before it lets Interrupted or std::bad_alloc pass, it gives the incumbent what it has.
/// `share`, if set, is called between steps with the work so far, so that another search can keep up.
void run_column_generation(const task::Task& task, bool first, Incumbent& incumbent, const Control& control,
                           const base::Runtime& runtime, const std::function<void(Work)>& share = {});

}  // namespace surmise::learn::driver
