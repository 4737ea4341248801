// The units that every part of the learner counts in: scores, and work.
#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>

#include "task/task.hpp"

namespace surmise::learn {

using task::Score;

/// More than any score, with room to add to it.
constexpr Score infinity = std::numeric_limits<Score>::max() / 4;

constexpr Score capped_sum(Score left, Score right) {
  return left + right < infinity ? left + right : infinity;
}

/// What it costs to fail an example or an ordering that has this penalty.
constexpr Score loss_for(Score penalty) {
  return penalty == task::hard ? infinity : penalty;
}

/// The least total above `total` that rules can cost together, if their costs have this common divisor and
/// this sum, and any other rule costs at least `others`. It is `infinity` beyond what the bias allows.
inline Score next_total(const task::Bias& bias, Score total, Score divisor, Score sum, Score others) {
  const Score next = std::min(total < sum ? (total / divisor + 1) * divisor : infinity, others);
  return next > bias.max_cost.value_or(infinity) ? infinity : next;
}

/// Effort, counted so that it is the same on every run and for any number of threads. A unit takes
/// roughly 20 ns.
using Work = std::int64_t;

/// More than any run does, with room to add to it.
constexpr Work endless_work = std::numeric_limits<Work>::max() / 4;

}  // namespace surmise::learn
