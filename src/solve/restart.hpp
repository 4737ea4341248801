// When to drop all decisions and keep only what was learned. The search alternates between two
// moods. Focused, it restarts as soon as its clauses get worse than usual, which suits refutation.
// Stable, it restarts rarely, by the Luby sequence, which suits finding a model.
#pragma once

#include <cstdint>

namespace surmise::solve {

class Restarts {
 public:
  void count_conflict(std::uint32_t glue);
  bool due() const;
  void restart();
  bool stable() const { return stable_; }

 private:
  std::int64_t conflicts_ = 0;
  std::int64_t last_restart_ = 0;
  double recent_glue_ = 0;
  double usual_glue_ = 0;

  bool stable_ = false;
  std::int64_t mood_length_ = 1000;
  std::int64_t mood_end_ = mood_length_;

  std::int64_t luby_index_ = 1;
  std::int64_t luby_value_ = 1;
};

}  // namespace surmise::solve
