// Weighs every way to add one test to a body. The kernels count the rungs of all tests at once, and the steps
// between two rungs are swept in the sorted rows, only where a rung has done well.
#pragma once

#include <vector>

#include "base/budget.hpp"
#include "learn/sweep/body.hpp"

namespace surmise::learn::sweep {

/// The rows that a rule would put right, and those that it would put wrong.
struct Stakes {
  Bitset wanted;
  Bitset unwanted;
};

/// The weights of such rows that a body holds of.
struct Reach {
  double wanted = 0;
  double unwanted = 0;

  friend bool operator==(const Reach&, const Reach&) = default;
};

/// Each thread has its own.
class Scanner {
 public:
  Scanner(const Dataset& data, const base::Budget& budget);

  /// The rows that the body holds of. They stay valid until the next call.
  const Bitset& cover(const Body& body);

  /// Makes the body the one that the calls below are about, and returns its own reach.
  Reach focus(const Body& body, const Stakes& stakes);
  /// Makes `rungs` ready.
  void count_rungs();
  /// The reach of the body with the test, at each of its rungs.
  std::span<const Reach> rungs(const Test& test) const {
    return std::span(reaches_[test.level]).subspan(test.first_lane, test.rungs.size());
  }
  /// The same for the steps before and after a rung, up to the next rungs, where the reach changes.
  const std::vector<std::pair<Step, Reach>>& sweep_around(const Test& test, std::size_t rung);
  /// The step in the middle of those at which the test lets the same rows with a stake through as at this
  /// one.
  Step middle_step(const Test& test, Step step) const;

  Work work() const { return operations_ / operations_per_work; }
  void spend(std::size_t operations);

 private:
  /// An operation is about a word or a row, and takes about a nanosecond.
  static constexpr Work operations_per_work = 20;

  void count_level(std::uint32_t index);
  void mark_owners(const Level& level, const Bitset& alive);
  void fill_mask(const Level& level, const Bitset& stakes, const Bitset& plane);
  void sweep(const Test& test, std::size_t rung);
  bool has_stake(const Test& test, Step step) const;

  const Dataset& data_;
  base::Ticker ticker_;
  Work operations_ = 0;
  /// By level: the rows that pass the tests there and below, and after `focus`, also those above.
  std::vector<Bitset> alive_;
  std::vector<Bitset> everything_;           ///< by level
  std::vector<bool> is_tested_;              ///< by level: there or below
  std::vector<std::vector<Reach>> reaches_;  ///< by level and lane
  Stakes alive_stakes_;
  Bitset scratch_;
  std::vector<base::MaskWord> mask_;
  std::vector<base::Lanes> by_owner_;
  std::vector<std::pair<Step, Reach>> swept_;
};

}  // namespace surmise::learn::sweep
