// `cloned_variables` prunes a literal that only gives second names to variables which the body has. If each
// load is in one car, then after `has_load(B,C)` the literal `has_load(D,C)` makes `D` a clone of `B`.
//
// Let a positive literal bring variables, each in one slot, and let an earlier positive literal of the same
// form agree with it in all other slots. If those other slots determine a row of the table, each new variable
// always has the value of the earlier literal's. Every rule that holds both literals then derives the same as
// the one in which the clones have the earlier names, and in which this literal and any other repetition are
// left out.
//
// That rule must be in the space, and cost no more, which needs these conditions:
//  - Costs add up literal by literal, and a body of one literal is long enough.
//  - The bias has no filter or excluded rule, and no `Problem::has_false_symmetry`.
//  - The head may stand in its own body, or no body mode has the predicate of a head.
//  - No mode that is symmetric, or whose variables must be distinct, has two slots of a clone's type.
#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>

#include "learn/compile/problem.hpp"

namespace surmise::learn::pricing {

/// Each thread has its own.
class CloneTest {
 public:
  explicit CloneTest(const compile::Problem& problem);

  /// Whether the refinement would bring only clones to the partial rule.
  bool clones(const space::PartialRule& partial, const space::Refinement& refinement) {
    return applies_ && refinement.brings != 0 && !refinement.negated && repeats_a_key(partial, refinement);
  }

 private:
  bool repeats_a_key(const space::PartialRule& partial, const space::Refinement& refinement);
  bool is_key(std::uint32_t form, std::uint32_t slots);

  const compile::Problem& problem_;
  LocalControl control_;
  bool applies_;
  std::vector<bool> is_told_apart_;               ///< by type
  std::unordered_map<std::uint64_t, bool> keys_;  ///< by form and set of slots
};

}  // namespace surmise::learn::pricing
