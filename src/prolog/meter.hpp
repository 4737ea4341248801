// Counts the steps of one goal.
#pragma once

#include <algorithm>
#include <cstdint>

#include "base/budget.hpp"

namespace surmise::prolog {

struct OutOfSteps {};

/// Steps are handed out in portions, so that one subtraction serves both the limit and the budget.
class Meter {
 public:
  explicit Meter(const base::Budget& budget) : ticker_(budget) {}

  void start(std::int64_t limit) {
    limit_ = limit;
    granted_ = left_ = portion_ = std::min(limit, largest_portion);
  }
  /// Throws OutOfSteps or Interrupted.
  void charge(std::int64_t steps = 1) {
    if ((left_ -= steps) < 0) [[unlikely]]
      grant();
  }
  /// For work that is no step, because it depends on the ids of symbols or on what earlier goals left.
  void tick(std::int64_t work) { ticker_.tick(work); }
  /// Tells the budget of the last portion.
  void finish() { ticker_.tick(portion_ - left_); }
  std::int64_t steps() const { return granted_ - left_; }

 private:
  static constexpr std::int64_t largest_portion = 1024;

  [[gnu::noinline]] void grant() {
    const std::int64_t used = steps();
    if (used > limit_) throw OutOfSteps{};
    finish();
    left_ = portion_ = std::min(limit_ - used, largest_portion);
    granted_ = used + left_;
  }

  std::int64_t left_ = 0;
  std::int64_t portion_ = 0;
  std::int64_t granted_ = 0;
  std::int64_t limit_ = 0;
  base::Ticker ticker_;
};

}  // namespace surmise::prolog
