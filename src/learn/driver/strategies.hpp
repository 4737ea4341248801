// The two strategies, for an incumbent that the caller has made. Both throw Interrupted.
#pragma once

#include "learn/driver/incumbent.hpp"

namespace surmise::learn::driver {

/// Learns from all examples at once, until the incumbent is done. `first` is `Options::first`.
void learn_jointly(const task::Task& task, bool first, Incumbent& incumbent, const Control& control,
                   const base::Runtime& runtime);

/// What `learn_jointly` does for a task with a Prolog background.
void learn_over_prolog(const task::Task& task, bool first, Incumbent& incumbent, const Control& control,
                       const base::Runtime& runtime);

/// The algorithm of the Inspire paper: each example in turn is learned from alone.
void learn_from_single_examples(const task::Task& task, Incumbent& incumbent, const Control& control,
                                const base::Runtime& runtime);

}  // namespace surmise::learn::driver
