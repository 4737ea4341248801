// `rule_growth` finds long rules, which rising cost reaches late or never, and proves nothing. It only adds
// columns, which are rules of the space with their true coverage.
//
// A *pass* is one run of sequential covering (Michalski, 1969). It takes a wanted point as a seed, grows a
// rule for it by information gain, and goes on with the points that this leaves. While some rows are met by
// no column, it keeps to those. A pass that brings nothing better is followed by one with a wider beam and
// other seeds, which gets less of the time.
//
// It judges a rule by points alone, so it leaves out the heads that have closed worlds. It is off under a
// scoring program, and where a symmetric mode may not be, as canonical form would then change what a rule
// derives.
#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "learn/growth/beam.hpp"
#include "learn/master/master_problem.hpp"

namespace surmise::learn::growth {

class Growth {
 public:
  /// `plain` is the master problem of the plain rules, which gets the columns.
  explicit Growth(master::MasterProblem& plain);

  bool can_step() const;
  Work step();
  /// How many times its work should count in the schedule, for the passes that were in vain.
  Work reluctance() const {
    return std::min(static_cast<Work>(width_ / tuning_.first_width), tuning_.least_part);
  }

 private:
  void start_pass();
  Work start_beam();
  Sample sample_for(const space::Head& head, const compile::WeightedRow& seed) const;
  void end_beam();
  Work end_pass();

  master::MasterProblem& plain_;
  const Problem& problem_;
  const GrowthTuning& tuning_;
  std::vector<const space::Head*> heads_;
  std::optional<Tools> tools_;
  std::size_t width_;
  std::size_t seeds_ = 0;

  // The state of the pass.
  bool is_in_pass_ = false;
  std::vector<compile::WeightedRow> open_;  ///< what its rules so far leave to be derived
  Score spent_ = 0;                         ///< the cost of those rules
  std::size_t barren_seeds_ = 0;
  bool has_new_columns_ = false;
  bool has_gained_ = false;  ///< It has met a row that no column did.
  std::optional<Beam> beam_;
};

}  // namespace surmise::learn::growth
