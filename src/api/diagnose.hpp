// What can be said of a search that has not covered the hard examples.
#pragma once

#include "learn/driver/learn.hpp"
#include "surmise/result.hpp"

namespace surmise::api {

/// Holds what it has found when the budget runs out; the cheap parts come first.
Diagnosis diagnose(const task::Task& task, const learn::driver::Result& found, const base::Runtime& runtime);

}  // namespace surmise::api
