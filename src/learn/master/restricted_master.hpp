// The restricted master problem: the columns that pricing has found so far, and the best selection among
// them.
#pragma once

#include <span>
#include <vector>

#include "learn/master/context.hpp"

namespace surmise::learn::master {

/// Rules that are part of every selection, and the predicates that they define for the other rules to use.
struct FixedRules {
  std::vector<ColumnPtr> rules;
  pricing::Coverage coverage;  ///< of all of them together
  const pricing::Vocabulary* vocabulary = nullptr;

  Score cost() const;
};

class RestrictedMaster {
 public:
  /// The context and the fixed rules must outlive it.
  RestrictedMaster(SearchContext& context, const FixedRules& fixed);

  std::span<const ColumnPtr> columns() const { return store_.columns(); }
  /// Returns whether any of the columns has a new coverage, or offers a known one for less.
  bool add(std::span<const ColumnPtr> columns);

  /// The rows that the fixed rules do not meet, in rising order.
  std::span<const RowId> open() const { return open_; }
  /// The open rows that no column meets either, in rising order.
  std::span<const RowId> unmet() const { return unmet_; }

  /// Gives the context's upper bound the best selection that scores less than `below`, if it finds one within
  /// `effort`. Returns whether it has proved that no better selection is left.
  bool select(Score below, std::int64_t effort, Work& work);

  /// The rules of the last selection that was found, the fixed ones included.
  const std::vector<ColumnPtr>& selected() const { return selected_; }
  /// The points that its other rules derive, in rising order.
  const std::vector<Point>& selected_points() const { return selected_points_; }

 private:
  void meet(const pricing::Coverage& coverage);
  void drop_met_rows();

  SearchContext& context_;
  const FixedRules& fixed_;
  pricing::ColumnStore store_;
  std::vector<bool> is_met_;
  std::vector<RowId> open_;
  std::vector<RowId> unmet_;
  std::vector<ColumnPtr> selected_;
  std::vector<Point> selected_points_;
};

}  // namespace surmise::learn::master
