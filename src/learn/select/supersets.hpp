// Finding the sets that contain a given one. Only those that share its rarest element are tried, first
// as bitsets, which are folded if the full ones would be too large. The work is capped in proportion to
// the input, so a search may miss a superset but never costs much more than reading the sets did.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "base/budget.hpp"
#include "base/kernels.hpp"
#include "base/lists.hpp"

namespace surmise::learn::select {

class Supersets {
 public:
  /// Each of `sets` is in rising order, with elements below `universe`.
  Supersets(const base::IndexLists& sets, std::size_t universe, const base::Budget& budget)
      : sets_(sets),
        ticker_(budget),
        width_(std::min(base::words_for(universe), 1 + sets.item_count() / (2 * sets.size() + 1))),
        exact_(width_ == base::words_for(universe)),
        bits_(width_ * sets.size()),
        holders_(universe),
        tries_left_(1'000'000 + 20 * static_cast<std::int64_t>(sets.item_count())) {
    for (std::uint32_t set = 0; set < sets.size(); ++set) {
      ticker_.tick(static_cast<std::int64_t>(sets[set].size()));
      for (const std::uint32_t element : sets[set]) {
        base::set_bit(bits(set), exact_ ? element : element % (width_ * 64));
      }
    }
  }

  /// Lets later searches find `set`.
  void add(std::uint32_t set) {
    for (const std::uint32_t element : sets_[set]) holders_[element].push_back(set);
  }

  /// Whether `accept` returns true for an added superset of `set`, which must not be empty.
  template <class Accept>
  bool find(std::uint32_t set, Accept accept) {
    const auto rarity = [&](std::uint32_t element) { return holders_[element].size(); };
    for (const std::uint32_t other : holders_[std::ranges::min(sets_[set], {}, rarity)]) {
      if (--tries_left_ < 0) break;
      ticker_.tick();
      if (!base::is_subset(bits(set), bits(other))) continue;
      if (!exact_) tries_left_ -= static_cast<std::int64_t>(sets_[other].size() / 8);
      if ((exact_ || std::ranges::includes(sets_[other], sets_[set])) && accept(other)) return true;
    }
    return false;
  }

 private:
  base::MutableBits bits(std::uint32_t set) { return {bits_.data() + set * width_, width_}; }

  const base::IndexLists& sets_;
  base::Ticker ticker_;
  std::size_t width_;  ///< in words
  bool exact_;
  std::vector<std::uint64_t> bits_;
  std::vector<std::vector<std::uint32_t>> holders_;
  std::int64_t tries_left_;
};

}  // namespace surmise::learn::select
