// Which variables an atom with arithmetic can bind.
#pragma once

#include "task/task.hpp"

namespace surmise::formats::las {

/// Sets `Mode::computed_slots`, once the types have their constants. As in clingo, matching undoes a sum, a
/// difference or a product of one variable with numbers, unless a factor is zero.
void mark_computed_slots(const syntax::Symbols& symbols, task::Bias& bias);

}  // namespace surmise::formats::las
