// The needs of a problem, looked up by the points that meet them.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "learn/search/rule_store.hpp"

namespace surmise::learn {

using Need = std::uint32_t;

class Needs {
 public:
  explicit Needs(const Conditions& conditions);

  std::size_t size() const { return conditions_.needs.size(); }
  const std::vector<Point>& points(Need need) const { return conditions_.needs[need]; }

  /// May visit a need more than once.
  template <class Visit>
  void for_each_met(const Footprint& footprint, Visit&& visit) const {
    for (const Point point : footprint.points) {
      for (std::size_t i = starts_[point]; i < starts_[point + 1]; ++i) visit(needs_[i]);
    }
  }

  bool are_met_by(const Footprint& footprint) const;
  /// Some of the rules that together meet all that the rules can, chosen by needs met for their cost.
  std::vector<Found> meet_greedily(std::span<const Found> rules) const;

 private:
  const Conditions& conditions_;
  std::vector<std::uint32_t> starts_;
  std::vector<Need> needs_;
};

/// At most `count` of the needs, from all over the list. Another `turn` gives others.
std::vector<Need> spread(std::span<const Need> needs, std::size_t count, std::size_t turn = 0);

}  // namespace surmise::learn
