#include "base/budget.hpp"

#include <algorithm>
#include <limits>

#include "base/memory.hpp"

namespace surmise::base {
namespace {

// Asking the system for the resident set takes microseconds; a process touches a few megabytes at
// most in this time.
constexpr double memory_check_seconds = 0.002;
constexpr std::size_t large_allocation = std::size_t{1} << 20;

}  // namespace

const char* Interrupted::what() const noexcept {
  switch (limit_) {
    case Limit::time:
      return "the time limit was reached";
    case Limit::memory:
      return "the memory limit was reached";
    case Limit::cancel:
      break;
  }
  return "interrupted";
}

Budget::Budget(double seconds, std::size_t bytes, const std::atomic<bool>* cancel)
    : cancel_(cancel), seconds_(seconds), bytes_(bytes), resident_at_start_(bytes ? resident_bytes() : 0) {}

Budget::Budget(const Budget& whole, double seconds, const std::atomic<bool>* cancel)
    : whole_(&whole), cancel_(cancel), seconds_(seconds), tick_period_(whole.tick_period_) {}

Budget::Budget(CheckLimit limit)
    : cancel_(nullptr), seconds_(0), tick_period_(limit.tick_period), check_limit_(limit) {}

void Budget::check() const {
  if (whole_) whole_->check();
  if (cancel_ && cancel_->load(std::memory_order_relaxed)) throw Interrupted(Limit::cancel);
  if (check_limit_) {
    const std::int64_t late = checks_++ - check_limit_->passes;
    if (check_limit_->once ? late == 0 : late >= 0) throw Interrupted(Limit::time);
  }
  if (seconds_ <= 0 && bytes_ == 0) return;
  const double now = elapsed_seconds();
  if (seconds_ > 0 && now >= seconds_) throw Interrupted(Limit::time);
  if (bytes_ != 0 && now >= next_memory_check_.load(std::memory_order_relaxed)) {
    check_memory(0);
    next_memory_check_.store(now + memory_check_seconds, std::memory_order_relaxed);
  }
}

void Budget::expect(std::size_t bytes) const {
  if (bytes < large_allocation) return;
  if (whole_) whole_->expect(bytes);
  if (bytes_ != 0) check_memory(bytes);
}

void Budget::check_memory(std::size_t extra) const {
  const std::size_t used = std::max(resident_bytes(), resident_at_start_) - resident_at_start_;
  if (used > bytes_ || extra > bytes_ - used) throw Interrupted(Limit::memory);
}

double Budget::elapsed_seconds() const {
  return std::chrono::duration<double>(Clock::now() - start_).count();
}

double Budget::remaining_seconds() const {
  const double own = seconds_ > 0 ? seconds_ - elapsed_seconds() : std::numeric_limits<double>::infinity();
  return whole_ ? std::min(own, whole_->remaining_seconds()) : own;
}

}  // namespace surmise::base
