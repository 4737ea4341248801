// Heuristic pricing over tests: it looks for the one rule that gains most, and claims nothing.
#pragma once

#include <limits>
#include <vector>

#include "learn/sweep/scanner.hpp"
#include "learn/tuning.hpp"

namespace surmise::learn::sweep {

/// A rule gains the weight of its wanted rows, less that of its unwanted ones and its cost.
struct RuleGoal {
  std::uint32_t target = 0;
  Stakes stakes;
  double price = 1;    ///< the factor on costs
  double caution = 1;  ///< the factor on unwanted rows; above 1 it leads to narrower rules
};

struct Find {
  Body body;
  double gain =
      -std::numeric_limits<double>::infinity();  ///< so for a rule that fails a hard row, or is unsafe
};

class RuleSearch {
 public:
  RuleSearch(const Dataset& data, const SweepTuning& tuning, Scanner& scanner)
      : data_(data), tuning_(tuning), scanner_(scanner), shape_(data) {}

  /// A beam search from the empty body.
  Find grow(const RuleGoal& goal);
  /// Drops, replaces or adds one test at a time, for as long as that gains.
  Find polish(const RuleGoal& goal, const Body& body);

 private:
  /// A body of the beam. Its *merit* is its wanted weight times the rise in precision over the last level.
  struct Candidate {
    Body body;
    Reach reach;
    double merit = 0;
  };
  /// The best rung of one test, by gain or by merit.
  struct Lead {
    double value = 0;
    std::uint32_t test = 0;
    std::uint32_t rung = 0;
    double price = 0;  ///< of the rule with the test
  };

  double gain(const RuleGoal& goal, Reach reach, double price) const;
  double price_of_shape(const RuleGoal& goal) const;
  /// Makes `best` the body or one of its children if that gains more. With a `precision` to measure merit by,
  /// it also adds the most promising children to `next_`.
  void expand(const RuleGoal& goal, const Body& body, const double* precision, Find& best);
  void find_leads(const RuleGoal& goal, Reach parent, const double* precision, double to_beat);
  template <class Value>
  std::pair<Step, Reach> refine(const Lead& lead, const Value& value);

  const Dataset& data_;
  const SweepTuning& tuning_;
  Scanner& scanner_;
  Shape shape_;
  std::vector<Lead> by_gain_;
  std::vector<Lead> by_merit_;
  std::vector<Candidate> next_;
};

}  // namespace surmise::learn::sweep
