// The points by which a growing rule is judged: some that it should derive, and some that it should not.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "learn/compile/body_writer.hpp"

namespace surmise::learn::growth {

using compile::Problem;

struct Case {
  std::uint32_t number = 0;  ///< among the points of the head
  float weight = 0;          ///< what deriving it saves or costs, with that of the points which it stands for
};

using Cases = std::vector<Case>;

struct Sample {
  Cases wanted;  ///< The first is the *seed*, which the rule must derive.
  Cases unwanted;
};

double weight_of(std::span<const Case> cases);

/// Returns at most `count` cases from all over the list, of the same weight together. Another `salt` gives
/// others.
Cases thinned(const Cases& cases, std::size_t count, std::size_t salt);

/// Tells which cases a rule derives. Each thread has its own.
class CaseTester {
 public:
  CaseTester(const Problem& problem, const base::Budget& budget);

  /// The rule must be plain.
  void load(const compile::RuleView& rule);
  bool derives(const Case& one);
  Cases derived(std::span<const Case> cases);
  double derived_weight(std::span<const Case> cases);

  /// All that it has done so far.
  Work work() const { return work_ + query_.steps(); }

 private:
  const Problem& problem_;
  compile::BodyWriter writer_;
  join::Query query_;
  const space::Head* head_ = nullptr;
  Work work_ = 0;
};

}  // namespace surmise::learn::growth
