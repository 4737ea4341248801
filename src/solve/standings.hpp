// What the searches for an optimum tell one another: the best model, and the bounds on the cost at
// the priority in hand. Safe to share between threads.
#pragma once

#include <atomic>
#include <limits>
#include <mutex>
#include <optional>

#include "solve/literal.hpp"
#include "solve/solve.hpp"

namespace surmise::solve {

class Standings {
 public:
  explicit Standings(const OptimizeOptions& options)
      : options_(options), upper_(options.below.value_or(std::numeric_limits<Weight>::max())) {}

  /// The place of the priority in hand, the highest being 0.
  std::size_t rank() const { return rank_; }
  /// Only costs below this are of interest.
  Weight upper() const { return upper_; }
  /// Costs from here on will never be of interest again. It is above `upper` only after `reopen`.
  Weight ceiling() const { return ceiling_.value_or(upper_); }
  Weight lower() const { return lower_; }
  bool settled() const { return lower_ >= upper_; }
  /// Not while searches race.
  const std::optional<Model>& best() const { return best_; }

  /// Precondition: the model is optimal at the higher priorities.
  void offer(Model model) {
    const std::lock_guard lock(mutex_);
    const Weight cost = model.costs.empty() ? 0 : model.costs[rank_];
    if (cost >= upper_) return;
    upper_ = cost;
    best_ = std::move(model);
    if (options_.on_better) options_.on_better(*best_);
  }

  /// Notes that no model of interest costs less than `bound`.
  void raise_lower(Weight bound) {
    const std::lock_guard lock(mutex_);
    bound = std::min<Weight>(bound, upper_);
    if (bound <= lower_) return;
    lower_ = bound;
    if (rank_ == 0 && options_.on_lower_bound && bound != std::numeric_limits<Weight>::max()) {
      options_.on_lower_bound(bound);
    }
  }

  /// Forgets the best model, for a program that may have lost it and may lose the next one too.
  void reopen(Weight below) {
    best_.reset();
    ceiling_ = upper_ = below;
  }

  /// Moves on from a settled priority. Returns false if there is no other, or no model.
  bool next_priority() {
    if (!best_ || rank_ + 1 >= best_->costs.size()) return false;
    upper_ = best_->costs[++rank_];
    lower_ = std::numeric_limits<Weight>::min();
    return true;
  }

 private:
  const OptimizeOptions& options_;
  std::mutex mutex_;
  std::size_t rank_ = 0;
  std::optional<Model> best_;
  std::optional<Weight> ceiling_;
  std::atomic<Weight> upper_;
  std::atomic<Weight> lower_ = std::numeric_limits<Weight>::min();
};

}  // namespace surmise::solve
