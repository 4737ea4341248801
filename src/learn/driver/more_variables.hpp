// Learning for a bias whose limit on variables is only a start.
#pragma once

#include "learn/driver/learn.hpp"

namespace surmise::learn::driver {

/// Like `learn`, but raises the limit by one, up to `Bias::raise_variables_to`, for as long as no hypothesis
/// covers the hard examples. A bound holds for the first limit under which one does.
Result learn_with_enough_variables(const task::Task& task, const Options& options,
                                   const base::Runtime& runtime);

}  // namespace surmise::learn::driver
