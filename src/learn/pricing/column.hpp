// Rules with what they derive, one for each footprint.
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
  Coverage coverage;  ///< its points in rising order
  bool interacts = false;
};

using ColumnPtr = std::shared_ptr<const Column>;

/// By cost, then the shorter, then in canonical order.
bool comes_before(const ColumnPtr& left, const ColumnPtr& right);

/// Keeps the best of the rules that have one footprint.
class ColumnStore {
 public:
  /// Whether a rule of this cost could be the best with the footprint.
  bool has_room(Score cost, const Coverage& coverage, bool interacts) const;
  /// Returns whether the footprint is new or now comes cheaper.
  bool add(ColumnPtr rule);
  std::span<const ColumnPtr> rules() const { return rules_; }

 private:
  std::size_t find(std::uint64_t hash, const Coverage& coverage, bool interacts) const;

  std::vector<ColumnPtr> rules_;
  std::unordered_multimap<std::uint64_t, std::size_t> by_hash_;
};

}  // namespace surmise::learn::pricing
