// The algorithm of the Inspire paper: each example in turn is learned from alone.
#pragma once

#include "learn/driver/incumbent.hpp"

namespace surmise::learn::driver {

void learn_from_single_examples(const task::Task& task, Incumbent& incumbent, const base::Runtime& runtime);

}  // namespace surmise::learn::driver
