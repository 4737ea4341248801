// `slicing` takes out of a task the rules that no score depends on. A predicate is *needed* if an example, a
// mode or a listed rule holds it, if a constraint reads it, if it has a classical negation, if it lies on a
// cycle through `not`, an aggregate or a bounded choice, or if a needed one depends on it. The rules for the
// others are the top of a splitting set. They have no constraint and are stratified, so they extend every
// answer set of the rest, and no example can tell the extensions apart.
#pragma once

#include <optional>

#include "base/budget.hpp"
#include "learn/control.hpp"
#include "task/task.hpp"

namespace surmise::learn::compile {

/// Returns the task without the rules that are not needed. It returns nothing unless such a rule is a choice
/// or depends on a learnable atom, since any other costs the searches less than a copy of the task would.
std::optional<task::Task> slice(const task::Task& task, const Control& control, const base::Budget& budget);

}  // namespace surmise::learn::compile
