// The objective of one round of pricing: the dual values, laid out for each head as a row of bits.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "learn/compile/problem.hpp"

namespace surmise::learn::pricing {

using compile::Point;
using compile::Problem;

/// Dual values are fixed-point numbers, with this many units to one unit of cost.
constexpr Score dual_unit = 1 << 16;
/// A dual value that no cost outweighs. Sums of dual values stop here.
constexpr Score infinite_dual = Score{1} << 56;

constexpr Score to_dual(Score cost) {
  return cost < infinite_dual / dual_unit ? cost * dual_unit : infinite_dual;
}

/// The points of one head that pricing follows from rule to rule. Each has a *place*, which is one bit of a
/// rule's state. The places form three segments that each start at a word: the points of the rows that have a
/// dual value, the points that can hurt, and the forbidden points if they are few.
struct HeadObjective {
  const space::Head* head = nullptr;
  std::size_t harmful_word = 0;    ///< where the second segment starts
  std::size_t forbidden_word = 0;  ///< where the third starts
  std::size_t words = 0;
  std::vector<std::uint64_t> filled;   ///< the places that hold a point
  std::vector<std::uint32_t> numbers;  ///< by place: the point's index among the head's points
  std::vector<std::uint32_t> rows;     ///< by place in the first segment; equal ones stand together
  std::vector<Score> duals;            ///< by place in the first segment: the value of its row
  bool one_place_each = true;          ///< No row has two places.
  Score uniform_dual = 0;              ///< the value of every row, if they are equal and have one place each
  bool follows_forbidden = false;
  std::vector<std::uint32_t> unfollowed;  ///< the head's other points, except for the forbidden ones

  /// The sum of the dual values of the rows that have a place in `state`.
  Score dual_value(std::span<const std::uint64_t> state) const;
};

class Objective {
 public:
  /// The values of the rows are in `dual_unit`s.
  Objective(const Problem& problem, std::span<const compile::WeightedRow> rows);

  /// One for each useful head.
  std::span<const HeadObjective> heads() const { return heads_; }

 private:
  std::vector<HeadObjective> heads_;
};

}  // namespace surmise::learn::pricing
