// The units that every part of the learner counts in: scores, and work.
#pragma once

#include <cstdint>
#include <limits>

#include "task/bias.hpp"

namespace surmise::learn {

using task::Score;

/// More than any score, with room to add to it.
constexpr Score infinity = std::numeric_limits<Score>::max() / 4;

constexpr Score capped_sum(Score left, Score right) {
  return left + right < infinity ? left + right : infinity;
}

/// Effort, counted so that it is the same on every run and for any number of threads. A unit takes
/// roughly 20 ns.
using Work = std::int64_t;

}  // namespace surmise::learn
