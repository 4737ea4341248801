// `implied_literals` spares the query by which redundancy.hpp finds that a literal removes nothing that
// hurts. That query has to look at every point that hurts, and the reason for its answer is mostly one
// earlier literal: every car has a load, and every flat roof is closed.
//
// Suppose that a literal can be satisfied under every binding by which the head and one earlier literal
// derive a point that hurts. The other literals of the body only remove bindings, so it can then be satisfied
// under all of those that are left. The verdict on each such pair is kept. The earlier literal must give
// values to all the variables of the later one that are neither new nor the head's, and neither may be of a
// learned predicate, whose table changes from round to round. The head must have no strict world, whose false
// positives are no points.
#pragma once

#include <vector>

#include "learn/pricing/coverage.hpp"

namespace surmise::learn::pricing {

/// Each thread has its own.
class Implications {
 public:
  Implications(const Problem& problem, const base::Budget& budget);

  /// The rule's last literal is the opposite of the one in question, with `join::Query::nothing` for each of
  /// its new variables. Returns true only if that rule derives no point that hurts.
  bool refute(const RuleView& rule);

 private:
  bool is_harmless(const RuleView& rule, std::span<const space::Placed> body);

  const Problem& problem_;
  LocalControl control_;
  CoverageTester tester_;
  join::TupleMap keys_;
  std::vector<bool> verdicts_;  ///< by key
};

}  // namespace surmise::learn::pricing
