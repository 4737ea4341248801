// What all parts of one run of the learner share: its switches, its tuning and its statistics.
#pragma once

#include <array>
#include <atomic>
#include <chrono>
#include <cstdint>
#include <functional>
#include <optional>
#include <utility>

#include "base/budget.hpp"
#include "learn/statistics.hpp"
#include "learn/tuning.hpp"

namespace surmise::learn {

/// Unwinds a search that has reached the end which `Control::end_work_at` has set. To the searches it is a
/// limit like any other, but it comes at the same place in every run.
struct WorkIsSpent : base::Interrupted {
  WorkIsSpent() : base::Interrupted(base::Limit::time) {}
};

class Control {
 public:
  explicit Control(const Switches& switches = {}, const Tuning& tuning = {})
      : switches_(switches), tuning_(tuning) {}

  const Tuning& tuning() const { return tuning_; }
  bool is_on(Technique technique) const { return switches_.is_on(technique); }

  /// Asked where the conditions of a technique hold: returns whether it is on, and if so counts its use.
  /// Any thread may call this and `count_rules`. Inner loops go through a LocalControl.
  bool use(Technique technique, std::uint64_t times = 1) const {
    if (!is_on(technique)) return false;
    uses_[static_cast<std::size_t>(technique)].fetch_add(times, std::memory_order_relaxed);
    return true;
  }
  void count_rules(std::uint64_t tried, std::uint64_t pruned) const;
  void count_call_past_limit() const { calls_past_limit_.fetch_add(1, std::memory_order_relaxed); }
  std::uint64_t rules_tried() const { return rules_tried_.load(std::memory_order_relaxed); }

  /// The work that Timers have been charged with, in which that of a slow phase counts several times. Only
  /// the thread that drives the search calls these four.
  Work clock() const { return clock_; }
  void end_work_at(Work clock) const { end_of_work_ = clock; }
  /// In the units of the phase that is running.
  Work work_left() const { return (end_of_work_ - clock_) / slowness_of(running_); }
  /// Throws WorkIsSpent unless so much work is left.
  void expect_work(Work work) const;

  /// The listener hears of each change of `phase()`, on the thread that drives the search. It may throw.
  void listen_to_phases(std::function<void()> listener) { on_phase_ = std::move(listener); }
  /// That of the innermost Timer, if there is one.
  std::optional<Phase> phase() const { return running_; }

  /// Charges the time of its own life to a phase. Only the thread that drives the search makes one.
  class Timer {
   public:
    Timer(const Control& control, Phase phase);
    Timer(const Timer&) = delete;
    Timer& operator=(const Timer&) = delete;
    /// Throws what the listener throws, which is not called while an exception is on its way.
    ~Timer() noexcept(false);

    /// Charges the phase with `work`, less the part that inner phases have been charged with since the last
    /// call. Returns `work`, or throws WorkIsSpent.
    Work charge(Work work) const;

   private:
    const Control& control_;
    Phase phase_;
    std::optional<Phase> outer_;
    mutable Work charged_before_;
    int exceptions_before_;
  };

  Statistics statistics() const;

 private:
  using Clock = std::chrono::steady_clock;

  Work slowness_of(std::optional<Phase> phase) const;
  /// Returns the phase that was running.
  std::optional<Phase> switch_to(std::optional<Phase> phase) const;

  Switches switches_;
  Tuning tuning_;
  std::function<void()> on_phase_;
  mutable std::array<std::atomic<std::uint64_t>, technique_count> uses_{};
  mutable std::atomic<std::uint64_t> rules_tried_ = 0;
  mutable std::atomic<std::uint64_t> rules_pruned_ = 0;
  mutable std::atomic<std::uint64_t> calls_past_limit_ = 0;
  mutable std::array<Statistics::Spent, phase_count> phases_{};
  mutable std::optional<Phase> running_;
  mutable Clock::time_point running_since_;
  mutable Work charged_ = 0;
  mutable Work clock_ = 0;
  mutable Work end_of_work_ = endless_work;
};

/// One thread's view of a Control. It counts uses in its own memory, and adds them up when it is destroyed.
class LocalControl {
 public:
  explicit LocalControl(const Control& control) : control_(control) {}
  LocalControl(const LocalControl&) = delete;
  LocalControl& operator=(const LocalControl&) = delete;
  ~LocalControl();

  bool is_on(Technique technique) const { return control_.is_on(technique); }
  bool use(Technique technique) {
    if (!is_on(technique)) return false;
    ++uses_[static_cast<std::size_t>(technique)];
    return true;
  }

 private:
  const Control& control_;
  std::array<std::uint64_t, technique_count> uses_{};
};

}  // namespace surmise::learn
