// Warnings about a task that can be read, but is unlikely to mean what its author wants.
#pragma once

#include "base/runtime.hpp"
#include "task/task.hpp"

namespace surmise::explain {

/// Adds to the runtime's warnings. It grounds nothing, and its time is linear in the size of the task.
void check_task(const task::Task& task, const base::Runtime& runtime);

}  // namespace surmise::explain
