// `tabulation` turns a task with a Prolog background into one of facts, so that column generation can take
// it.
//
// A rule's variables take their values from the examples, from the facts, or from a call whose bound
// arguments have such values. Each value that a call brings takes a variable of the body, so as many rounds
// of calls as a body has variables reach every value that any rule can meet. A table of each computed
// predicate over these values then gives each rule the same answers as Prolog does, on three conditions:
//  - Each call ends within the step limit, and whether it lacks a value does not depend on the other values.
//  - The predicate is a relation: each way of calling it either is never supported, or gives just the rows of
//    the table that fit. A cut often breaks this. The least ways that are supported become its input slots.
//  - No rule calls a learned predicate, unless the calls bring no new values, the bias states all inputs,
//    those of the learned predicates included, and each variable of a head stands in its body.
// The calls must also be few enough to make them all.
#pragma once

#include <optional>

#include "base/runtime.hpp"
#include "learn/control.hpp"
#include "task/task.hpp"

namespace surmise::learn::topdown {

/// Nothing if a condition fails. A rule of the result is printed in an order in which Prolog can run it on
/// the original.
std::optional<task::Task> tabulate(const task::Task& task, const Control& control,
                                   const base::Runtime& runtime);

}  // namespace surmise::learn::topdown
