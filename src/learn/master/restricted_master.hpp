// The rules found so far, and the best selection among them.
#pragma once

#include <span>
#include <vector>

#include "learn/master/rows.hpp"
#include "learn/master/upper_bound.hpp"
#include "learn/pricing/request.hpp"

namespace surmise::learn::master {

using compile::Circuit;
using compile::Gate;
using compile::Goal;
using join::Value;

/// Rules that are part of every selection, and what they define for the others to use.
struct FixedRules {
  std::vector<pricing::ColumnPtr> rules;
  pricing::Coverage coverage;  ///< of them together
  const pricing::Vocabulary* vocabulary = nullptr;

  Score cost() const;
};

class RestrictedMaster {
 public:
  RestrictedMaster(const Problem& problem, const CoveringRows& needs, const FixedRules& fixed);

  std::span<const pricing::ColumnPtr> rules() const { return store_.rules(); }
  /// Returns whether any is new, or cheaper than its like.
  bool add(std::span<const pricing::ColumnPtr> rules);
  /// The needs that the footing leaves, and of those the ones that no rule meets.
  std::span<const RowId> open() const { return open_; }
  std::span<const RowId> unmet() const { return unmet_; }

  /// Tells the record of selections that score less than `below`. Returns whether no better is left.
  bool select(Score below, std::int64_t effort, UpperBound& upper, const base::Runtime& runtime, Work& work);
  const std::vector<pricing::ColumnPtr>& selected() const { return selected_; }
  /// The points of the last selection found, in rising order.
  const std::vector<Point>& selected_points() const { return selected_points_; }

 private:
  void meet(const pricing::Coverage& coverage);
  void keep_unmet();

  const Problem& problem_;
  const CoveringRows& needs_;
  const FixedRules& fixed_;
  pricing::ColumnStore store_;
  std::vector<bool> met_;
  std::vector<RowId> open_;
  std::vector<RowId> unmet_;
  std::vector<pricing::ColumnPtr> selected_;
  std::vector<Point> selected_points_;
};

}  // namespace surmise::learn::master
