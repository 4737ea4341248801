// Turns a task into a Problem, where that can be done.
#pragma once

#include <memory>

#include "base/runtime.hpp"
#include "learn/compile/problem.hpp"

namespace surmise::learn::compile {

/// Returns nothing if the examples cannot be put as a circuit: when choices or loops lie above a learnable
/// predicate, or the answer sets below are too many. The task and the control must outlive the problem.
std::unique_ptr<Problem> compile_task(const task::Task& task, const Control& control,
                                      const base::Runtime& runtime);

/// The cost of the cheapest positive literal, but at least 1.
Score cost_step(const task::Bias& bias);

}  // namespace surmise::learn::compile
