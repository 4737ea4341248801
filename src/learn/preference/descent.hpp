// The local search: it adds, drops and exchanges weak constraints while the score falls, and then starts
// again from the best hypothesis less a few of its rules, with another one forced in. It finds hypotheses
// that are too dear for the exact search to reach, and claims nothing.
#pragma once

#include <functional>
#include <random>

#include "learn/preference/placement.hpp"

namespace surmise::learn::preference {

class PreferenceDescent {
 public:
  using OnBetter = std::function<void(const Placements&, Score score)>;

  /// The comparisons and the budget must outlive it.
  PreferenceDescent(const Comparisons& comparisons, OnBetter on_better, const base::Budget& budget)
      : comparisons_(comparisons), on_better_(std::move(on_better)), budget_(budget) {}

  /// Goes on until it has done about `allowed` work in all.
  void catch_up(Work allowed);

 private:
  struct Scored {
    Placements rules;
    Score score = infinity;
  };

  Score cost_of(const Placements& rules) const;
  std::vector<Differences> sums_of(const Placements& rules) const;
  void try_additions(const Placements& rules, Scored& best);
  void step();
  void restart();

  const Comparisons& comparisons_;
  OnBetter on_better_;
  const base::Budget& budget_;
  Scored best_;
  Scored current_;
  std::size_t next_exchange_ = 0;  ///< The rules of `current_` before this one have been tried in vain.
  std::minstd_rand dice_;          // NOLINT(cert-msc32-c,cert-msc51-cpp): runs must repeat
  Work steps_ = 0;
};

}  // namespace surmise::learn::preference
