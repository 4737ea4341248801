// Writes a competition task as an ILASP task.
#pragma once

#include <string>

#include "base/runtime.hpp"
#include "task/task.hpp"

namespace surmise::formats {

/// `task` is as the competition reader leaves it. Tests and invented predicates have no counterpart,
/// and are left out. Throws InputError if the types of an observed predicate are unknown.
std::string to_ilasp(const task::Task& task, const base::Runtime& runtime);

}  // namespace surmise::formats
