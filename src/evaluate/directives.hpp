// What Prolog has to be told before it can run learned rules.
#pragma once

#include <string>

#include "base/budget.hpp"
#include "evaluate/hypothesis.hpp"

namespace surmise::evaluate {

/// The lines that go before the rules of a task for Prolog, or nothing if none is needed. They are a comment
/// to clingo. They make `not` an operator, keep the background's clauses for a head, table each recursion
/// that needs it, and free the built-in predicates that the task defines for itself. With `guards`, they also
/// have an error in the background fail its call.
std::string prolog_directives(const task::Task& task, const Hypothesis& hypothesis, bool guards,
                              const base::Budget& budget);

}  // namespace surmise::evaluate
