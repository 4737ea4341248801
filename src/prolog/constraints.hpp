// `dif/2`, and the comparisons of library(clpfd) as far as they can be decided without domains.
#pragma once

#include <cstdint>

#include "prolog/arithmetic.hpp"
#include "prolog/heap.hpp"

namespace surmise::prolog {

enum class Verdict : std::uint8_t { holds, fails, open };

/// A constraint is `dif(Left, Right)` or `fd(Orders, Left, Right)`. A linear equation in one unknown binds
/// it.
Verdict decide(Cell constraint, Heap& heap, Calculator& calculator);

}  // namespace surmise::prolog
