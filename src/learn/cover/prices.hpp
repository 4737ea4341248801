// Prices on needs: the dual of covering them by rules.
//
// Suppose that no rule costs less than the needs it meets are priced at. Then any cover costs at
// least the sum of all prices, plus whatever its rules cost beyond their own needs. So one pass for
// underpriced rules either improves the known rules or proves a bound on all covers, and in that
// pass a draft dies as soon as the needs that it still meets are worth less than it costs.
#pragma once

#include <span>
#include <vector>

#include "learn/cover/needs.hpp"
#include "learn/search/pass.hpp"

namespace surmise::learn {

/// In `worth_unit`s.
struct Prices {
  std::vector<Stake> stakes;

  Score total() const;
  Score worth_of(const Footprint& footprint) const;
};

/// The same price on each of the needs.
Prices even_prices(const Needs& needs, std::span<const Need> priced, Score each);

/// Prices on a few of the `open` needs under which none of the rules is underpriced, and whose total
/// is as great as can be found, but at most `enough`. Each open need is met by one of the rules.
Prices dual_prices(const Needs& needs, std::span<const Need> open, std::span<const Found> rules, Score enough,
                   const base::Budget& budget, Work& work);

}  // namespace surmise::learn
