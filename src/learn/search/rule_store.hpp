// Rules with what they derive, one for each footprint.
#pragma once

#include <memory>
#include <span>
#include <unordered_map>
#include <vector>

#include "learn/search/prober.hpp"

namespace surmise::learn {

struct FoundRule {
  Score cost = 0;
  space::Rule rule;
  Footprint footprint;  ///< its points in rising order
  bool interacts = false;
};

using Found = std::shared_ptr<const FoundRule>;

/// By cost, then the shorter, then in canonical order.
bool comes_before(const Found& left, const Found& right);

/// Keeps the best of the rules that have one footprint.
class RuleStore {
 public:
  /// Whether a rule of this cost could be the best with the footprint.
  bool has_room(Score cost, const Footprint& footprint, bool interacts) const;
  /// Returns whether the footprint is new or now comes cheaper.
  bool add(Found rule);
  std::span<const Found> rules() const { return rules_; }

 private:
  std::size_t find(std::uint64_t hash, const Footprint& footprint, bool interacts) const;

  std::vector<Found> rules_;
  std::unordered_multimap<std::uint64_t, std::size_t> by_hash_;
};

}  // namespace surmise::learn
