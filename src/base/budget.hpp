// The time and memory that one call may use, and the way to stop it from outside.
#pragma once

#include <atomic>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <optional>

namespace surmise::base {

enum class Limit { time, memory, cancel };

/// Unwinds a computation that has run out of budget. Anytime searches catch it and keep their best.
class Interrupted : public std::exception {
 public:
  explicit Interrupted(Limit limit) : limit_(limit) {}
  Limit limit() const { return limit_; }
  const char* what() const noexcept override;

 private:
  Limit limit_;
};

/// Ends a budget by count, as if its time were up, so that a test can interrupt a search at any point.
struct CheckLimit {
  std::int64_t passes = 0;  ///< the number of checks that pass
  bool once = false;        ///< only the next check fails, as when a part of the budget ends before the whole
  std::int64_t tick_period = 0;  ///< by default, tickers check at every step
};

/// Safe to share between threads. Memory is the growth of the process's resident set since the
/// budget was made, so it needs no allocator of its own and sees what libraries allocate too.
class Budget {
 public:
  /// No limits.
  Budget() : Budget(0, 0, nullptr) {}
  /// Zero means no limit. `cancel` may be null, and must outlive the budget.
  Budget(double seconds, std::size_t bytes, const std::atomic<bool>* cancel);
  /// A part of `whole` that also ends after `seconds`, or when `cancel` is set.
  Budget(const Budget& whole, double seconds, const std::atomic<bool>* cancel = nullptr);

  explicit Budget(CheckLimit limit);

  Budget(const Budget&) = delete;
  Budget& operator=(const Budget&) = delete;

  /// Throws Interrupted if a limit is met. Reads the clock: inner loops go through a Ticker.
  void check() const;
  /// Throws Interrupted unless `bytes` more would fit. Call it before a large allocation.
  void expect(std::size_t bytes) const;

  double elapsed_seconds() const;
  /// Infinite when there is no deadline.
  double remaining_seconds() const;
  /// The number of steps that a Ticker lets pass between two checks.
  std::int64_t tick_period() const { return tick_period_; }

 private:
  using Clock = std::chrono::steady_clock;

  void check_memory(std::size_t extra) const;

  const Budget* whole_ = nullptr;
  const std::atomic<bool>* cancel_;
  Clock::time_point start_ = Clock::now();
  double seconds_;
  std::size_t bytes_ = 0;
  std::size_t resident_at_start_ = 0;
  mutable std::atomic<double> next_memory_check_{0};
  std::int64_t tick_period_ = 4096;
  std::optional<CheckLimit> check_limit_;
  mutable std::atomic<std::int64_t> checks_{0};
};

/// Checks a budget once in so many steps. Each thread has its own.
class Ticker {
 public:
  explicit Ticker(const Budget& budget) : budget_(&budget), left_(budget.tick_period()) {}

  void tick(std::int64_t steps = 1) {
    if ((left_ -= steps) < 0) {
      left_ = budget_->tick_period();
      budget_->check();
    }
  }

 private:
  const Budget* budget_;
  std::int64_t left_;
};

}  // namespace surmise::base
