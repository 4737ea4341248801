// The restart schedule.
#include "solve/restart.hpp"

#include <algorithm>

namespace surmise::solve {
namespace {

constexpr std::int64_t recent_window = 32;
constexpr std::int64_t usual_window = 8192;
constexpr double tolerance = 1.15;
constexpr std::int64_t least_interval = 20;
constexpr std::int64_t luby_unit = 256;

}  // namespace

void Restarts::count_conflict(std::uint32_t glue) {
  ++conflicts_;
  recent_glue_ += (glue - recent_glue_) / static_cast<double>(std::min(conflicts_, recent_window));
  usual_glue_ += (glue - usual_glue_) / static_cast<double>(std::min(conflicts_, usual_window));
}

bool Restarts::due() const {
  if (conflicts_ >= mood_end_) return true;
  const std::int64_t since = conflicts_ - last_restart_;
  if (stable_) return since >= luby_unit * luby_value_;
  return since >= least_interval && recent_glue_ > tolerance * usual_glue_;
}

void Restarts::restart() {
  last_restart_ = conflicts_;
  if (conflicts_ >= mood_end_) {
    if (stable_) mood_length_ += mood_length_ / 2;
    stable_ = !stable_;
    mood_end_ = conflicts_ + mood_length_;
  } else if (stable_) {
    // Knuth's reluctant doubling.
    const bool run_ends = (luby_index_ & -luby_index_) == luby_value_;
    luby_value_ = run_ends ? 1 : 2 * luby_value_;
    if (run_ends) ++luby_index_;
  }
}

}  // namespace surmise::solve
