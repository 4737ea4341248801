// A rule as a user of Prolog writes it, in the form that recognize.hpp takes.
#pragma once

#include <string>

#include "base/budget.hpp"
#include "task/task.hpp"

namespace surmise::space {

/// One rule for each clause of the text. Both `\+` and `not` negate a goal.
/// Throws InputError if a clause is malformed, or has a compound argument with variables.
syntax::Program read_prolog_rules(const task::Task& task, std::string text, const base::Budget& budget);

}  // namespace surmise::space
