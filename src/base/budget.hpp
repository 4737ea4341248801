// The time and memory that one call may use, and the way to stop it from outside.
#pragma once

#include <atomic>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <exception>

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
  Budget(const Budget&) = delete;
  Budget& operator=(const Budget&) = delete;

  /// Throws Interrupted if a limit is met. Reads the clock: inner loops go through a Ticker.
  void check() const;
  /// Throws Interrupted unless `bytes` more would fit. Call it before a large allocation.
  void expect(std::size_t bytes) const;

  double elapsed_seconds() const;
  /// Infinite when there is no deadline.
  double remaining_seconds() const;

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
};

/// Checks a budget once in so many steps. Each thread has its own.
class Ticker {
 public:
  explicit Ticker(const Budget& budget) : budget_(&budget) {}

  void tick(std::int64_t steps = 1) {
    if ((left_ -= steps) < 0) {
      left_ = period;
      budget_->check();
    }
  }

 private:
  static constexpr std::int64_t period = 4096;
  const Budget* budget_;
  std::int64_t left_ = period;
};

}  // namespace surmise::base
