// The points that one pass over the rule space follows from rule to rule.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "learn/compile/problem.hpp"

namespace surmise::learn::pricing {

using compile::Point;
using compile::Problem;
using join::Value;

/// Worth is counted in fractions of a unit of cost.
constexpr Score dual_unit = 1 << 16;
/// The worth of what no cost outweighs.
constexpr Score infinite_dual = Score{1} << 56;

constexpr Score to_dual(Score cost) {
  return cost < infinite_dual / dual_unit ? cost * dual_unit : infinite_dual;
}

/// For one head: a row of places, one bit of a rule's state each. The row has three parts that each
/// start at a word: points at stake, points that can hurt, and fatal points if they are few.
struct HeadObjective {
  const space::Head* head = nullptr;
  std::size_t harmful_word = 0;
  std::size_t forbidden_word = 0;
  std::size_t words = 0;
  std::vector<std::uint64_t> filled;   ///< the places that hold a point
  std::vector<std::uint32_t> numbers;  ///< by place: into the head's points
  std::vector<std::uint32_t> rows;     ///< by place in the first part; equal ones stand together
  std::vector<Score> worths;           ///< likewise
  bool one_place_each = true;          ///< no stake has two places
  Score even_worth = 0;                ///< if in addition all are worth the same
  bool follows_forbidden = false;
  std::vector<std::uint32_t> unfollowed;  ///< the head's other points, but for the fatal ones

  /// Of the stakes with a place in `state`.
  Score worth(std::span<const std::uint64_t> state) const;
};

class Objective {
 public:
  /// The stakes' worth is in `worth_unit`s.
  Objective(const Problem& problem, std::span<const compile::WeightedRow> rows);

  std::span<const HeadObjective> tracks() const { return tracks_; }

 private:
  std::vector<HeadObjective> tracks_;
};

}  // namespace surmise::learn::pricing
