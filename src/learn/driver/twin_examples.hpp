// `twin_examples` shows that a task has no solution, however many variables and literals a rule may have.
//
// Let a hard example want the atom `a`, which only a learned rule can derive, and rule out the atom `b`. Take
// all true body literals that a rule for `a` can reach: those whose input slots hold values of `a`, or values
// of a literal that it has reached already. If some map of values takes `a` to `b`, and takes each of those
// literals to a true one, it takes each instance of a rule that derives `a` to one that derives `b`. Then `b`
// is a *twin* of `a`. This is the test of whether the most specific rule for `a` covers `b`.
//
// The argument needs one set of true literals, whatever is learned. So no type and no body predicate may
// depend on a head, or on a choice of the background. Each variable must have a guard, each mode must be an
// atom without arithmetic, and no rule may be listed.
#pragma once

#include "base/runtime.hpp"
#include "learn/control.hpp"
#include "task/task.hpp"

namespace surmise::learn::driver {

/// False too if a condition fails, or if `Tuning::most_twin_work` does not suffice to find a twin.
bool has_twin_examples(const task::Task& task, const Control& control, const base::Runtime& runtime);

}  // namespace surmise::learn::driver
