// Recognises scoring programs that charge a fixed weight for each use of a mode.
#pragma once

#include "base/budget.hpp"
#include "task/task.hpp"

namespace surmise::formats::las {

/// If `bias.scoring` is such a program, sets the modes' costs from it and returns true. A sum of
/// weights bounds the cost of every extension of a partial rule, which a program in general does not.
bool set_fixed_weights(syntax::Symbols& symbols, task::Bias& bias, const base::Budget& budget);

}  // namespace surmise::formats::las
