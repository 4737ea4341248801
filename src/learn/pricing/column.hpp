// A *column* is a rule together with its cost and its coverage.
//
// `equal_coverage`: a selection sees only the cost and the coverage of a rule, and whether it counts toward
// the limit on interacting rules. Of the rules that agree in the last two, the cheapest can take the place of
// any other, so only that one is stored.
#pragma once

#include <memory>
#include <span>
#include <unordered_map>
#include <vector>

#include "learn/pricing/coverage.hpp"

namespace surmise::learn::pricing {

struct Column {
  Score cost = 0;
  space::Rule rule;
  Coverage coverage;       ///< with its points in rising order
  bool interacts = false;  ///< It counts toward `Bias::max_interacting_rules`.
};

using ColumnPtr = std::shared_ptr<const Column>;

/// Orders columns by cost, then by the length of the body, then in canonical order.
bool comes_before(const ColumnPtr& left, const ColumnPtr& right);

class ColumnStore {
 public:
  explicit ColumnStore(const Control& control) : control_(&control) {}

  /// Whether `add` might keep such a column. Asking first saves building it.
  bool has_room(Score cost, const Coverage& coverage, bool interacts) const;
  /// Returns whether the coverage is new, or now comes cheaper.
  bool add(ColumnPtr column);

  std::span<const ColumnPtr> columns() const { return columns_; }

 private:
  /// Returns the index of the column with this coverage, and with this rule if one is given, or else the
  /// size.
  std::size_t find(std::uint64_t hash, const Coverage& coverage, bool interacts,
                   const space::Rule* rule) const;

  const Control* control_;
  std::vector<ColumnPtr> columns_;
  std::unordered_multimap<std::uint64_t, std::size_t> by_hash_;
};

}  // namespace surmise::learn::pricing
