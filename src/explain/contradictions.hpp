// Hard examples that contradict themselves, the facts, or each other.
#pragma once

#include "base/runtime.hpp"
#include "task/task.hpp"

namespace surmise::explain {

/// Adds a warning for each of the first few. Examples with a penalty are meant to be noisy, and are spared.
void check_contradictions(const task::Task& task, const base::Runtime& runtime);

}  // namespace surmise::explain
