// The end is worked out anew at each piece of news, so a better hypothesis or a quicker proof puts it off
// again.
#include "learn/driver/patience.hpp"

#include <algorithm>

namespace surmise::learn::driver {

Patience::Patience(const Options& options, const Control& control)
    : control_(control),
      tuning_(control.tuning().patience),
      takes_first_(options.first && options.strategy == Strategy::joint),
      stops_early_(options.stop_early && !options.prove && options.strategy == Strategy::joint) {}

void Patience::note_best(Score score, bool is_empty) {
  if (best_ && score >= *best_) return;
  best_ = score;
  last_chance_ = endless_work;
  has_rules_ = !is_empty;
  found_at_ = control_.clock();
  set_end();
}

void Patience::note_bound(Score bound) {
  bound_ = bound;
  levels_.record(bound, control_.clock());
  set_end();
}

void Patience::hope_for(Work work) {
  hoped_until_ = std::min(control_.clock() + work, endless_work);
  expect(Course::hoped_for);
}

void Patience::expect_steady_rise(Score progress) {
  progress_ = progress;
  expect(Course::steady_rise);
}

void Patience::give_last_chance() {
  last_chance_ = control_.clock() + tuning_.last_chance;
  set_end();
}

void Patience::expect(Course course) {
  course_ = course;
  set_end();
}

/// The clock from which the proof is out of reach, unless there is news before then.
Work Patience::hopeless_from(Score best) const {
  switch (course_) {
    case Course::levels:
      return levels_.hopeless_from(levels_.next_level().value_or(best), best, tuning_.reach);
    case Course::hoped_for:
      return hoped_until_;
    default: {
      const double done = static_cast<double>(progress_ + 1) / static_cast<double>(best + 1);
      const double part = done * static_cast<double>(tuning_.leap_margin);
      return part < 1 ? static_cast<Work>(part * static_cast<double>(tuning_.reach)) : endless_work;
    }
  }
}

void Patience::set_end() const {
  if (!best_ || !(takes_first_ || stops_early_)) return;
  Work end = endless_work;
  if (has_rules_ && bound_ < *best_)
    end = takes_first_ ? tuning_.least_first_work
                       : std::min(last_chance_, std::max(tuning_.least_work, hopeless_from(*best_)));
  control_.end_work_at(std::max(end, found_at_ * tuning_.standing));
}

}  // namespace surmise::learn::driver
