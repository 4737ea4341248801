// A hypothesis of weak constraints, and the one rule by which a level settles orderings.
#pragma once

#include <span>
#include <vector>

#include "learn/preference/comparisons.hpp"

namespace surmise::learn::preference {

struct Placement {
  std::uint32_t column = 0;
  std::uint32_t level = 0;  ///< into `Comparisons::levels`
  friend bool operator==(const Placement&, const Placement&) = default;
};

using Placements = std::vector<Placement>;

/// What a hard ordering costs when it is not met, so that hypotheses which fail some can be ranked too.
constexpr Score hard_loss = Score{1} << 44;

/// Comparing so many pairs is one unit of work.
constexpr Work pairs_per_work = 8;

inline Score loss_of(const task::Ordering& ordering) {
  return ordering.penalty == task::hard ? hard_loss : ordering.penalty;
}

/// Judges the pairs that the levels above have left tied, by `difference_of(pair)`, and returns the loss of
/// the orderings that are thereby lost. The pairs of the orderings that stay open go to `still_tied`; if that
/// is null, a tie is final. Stops once the loss reaches `enough`. Adds the number of pairs that it has looked
/// at to `steps`.
template <class DifferenceOf>
Score settle(const Comparisons& comparisons, std::span<const std::uint32_t> tied,
             const DifferenceOf& difference_of, std::vector<std::uint32_t>* still_tied, Score enough,
             Work& steps) {
  const std::vector<Pair>& pairs = comparisons.pairs();
  Score loss = 0;
  std::size_t next = 0;
  while (next < tied.size() && loss < enough) {
    const std::uint32_t index = pairs[tied[next]].ordering;
    const task::Ordering& ordering = comparisons.task().orderings[index];
    // One right pair meets a brave ordering, and one wrong pair fails a cautious one.
    bool is_decided = false;
    std::size_t open = 0;
    for (; next < tied.size() && pairs[tied[next]].ordering == index; ++next) {
      const ground::Weight difference = difference_of(tied[next]);
      if (difference == 0 && still_tied != nullptr) {
        still_tied->push_back(tied[next]);
        ++open;
      } else {
        is_decided = is_decided || pairs[tied[next]].is_right_at(difference) == ordering.is_brave;
      }
    }
    if (is_decided && open > 0) still_tied->resize(still_tied->size() - open);
    if (ordering.is_brave ? !is_decided && open == 0 : is_decided) loss = capped_sum(loss, loss_of(ordering));
  }
  steps += static_cast<Work>(next) + 1;
  return loss;
}

}  // namespace surmise::learn::preference
