// `anchored_proof` searches all hypotheses of a Dataset without ever choosing a threshold. A rule is kept as
// its tests and its *anchors*, which are rows that it must hold of, and each test stands at the strictest
// step that the anchors pass. The search takes a row that these rules get wrong, and branches on why the best
// hypothesis does not, or does:
//  - A rule holds of a row that shuns its target. Either the rule has one more test that tells the row from
//    the anchors, or the row is paid for and becomes an anchor.
//  - A row needs a target and no rule gives it. Either it is an anchor of one of the rules or of a new one,
//    or it is paid for.
//
// Take any hypothesis. Along one path, each rule of the search stands for a different rule of that
// hypothesis, which has its tests and holds of its anchors, and each paid row is one that the hypothesis gets
// wrong. So the costs and penalties on that path never exceed the score of the hypothesis, and the limits of
// the bias hold all along it. If every path is cut off above some score, no hypothesis scores that or less.
// Each branch also assumes that the earlier ones are not the case, so no hypothesis is met twice.
//
// It needs `Dataset::is_whole`.
#pragma once

#include <optional>
#include <vector>

#include "base/budget.hpp"
#include "learn/sweep/body.hpp"
#include "learn/tuning.hpp"

namespace surmise::learn::sweep {

struct Proof {
  Score lower_bound = 0;                     ///< `infinity` if nothing covers the hard rows
  std::optional<std::vector<Clause>> found;  ///< a hypothesis that scores less than the one that was known
  Work work = 0;
  bool is_stuck = false;  ///< more work would not raise the bound
};

/// Raises `lower_bound` toward the `known` score, for about so much work. Both include `Dataset::paid`.
Proof prove(const Dataset& data, Score lower_bound, Score known, Work work, const SweepTuning& tuning,
            const base::Budget& budget);

/// Looks for one rule that gives the row its target, and fails no hard row. The bound is `infinity` if there
/// is none, and otherwise says nothing.
Proof cover_row(const Dataset& data, std::uint32_t target, RowNumber row, Work work,
                const base::Budget& budget);

}  // namespace surmise::learn::sweep
