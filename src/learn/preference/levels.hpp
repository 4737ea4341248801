// The exact search: all hypotheses of one total cost, a level at a time from the highest down. The rules of a
// level decide each pair on which their sum is not zero, whatever stands below. So the orderings that a level
// loses are lost for good, and bound the score of every hypothesis that starts with those levels.
//
// `twin_columns`: two rules with the same cost and the same differences can stand in for each other. Both
// together weigh twice as much as one, so neither is dropped, but the second is tried at a level only beside
// the first.
//
// `level_symmetry`: only the order of the levels counts, unless the task's own weak constraints make a
// difference, or a rule is excluded at some level. Otherwise no level is left empty above one that has rules.
#pragma once

#include <deque>
#include <functional>

#include "learn/preference/placement.hpp"

namespace surmise::learn::preference {

class LevelSearch {
 public:
  struct Listener {
    std::function<Score()>
        best_score;  ///< of the rules and the orderings with pairs; it is asked after each call below
    std::function<void(const Placements&, Score score)> on_better;
    std::function<void(Work)> on_work;  ///< after each turn
  };

  /// All that it is given must outlive it.
  LevelSearch(const Comparisons& comparisons, Listener listener, const Control& control);

  /// Afterwards no hypothesis of the columns whose rules cost exactly `cost` is better than the best.
  void exhaust(Score cost);

 private:
  /// The level that is being filled.
  struct Frame {
    std::size_t level;
    std::span<const std::uint32_t> tied;
    Score loss;  ///< of the levels above
  };

  void open(const Frame& frame, Score cost_left);
  void extend(const Frame& frame, const Differences& sums, std::size_t first, Score cost_left);
  template <class DifferenceOf>
  void close(const Frame& frame, const DifferenceOf& difference_of, Score cost_left);
  void count_steps();

  const Comparisons& comparisons_;
  Listener listener_;
  const Control& control_;
  LocalControl local_{control_};
  Score cost_ = 0;
  Score best_score_ = 0;
  Placements placed_;
  std::deque<Differences> sums_;                  ///< by the number of rules placed
  std::vector<std::vector<std::uint32_t>> tied_;  ///< by level, before it is filled
  Work steps_ = 0;
};

}  // namespace surmise::learn::preference
