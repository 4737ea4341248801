// `repair_search` proves bounds on a task whose examples are all hard. It goes through the hypotheses of each
// cost in turn, depth first, and adds only a rule that could repair a failure of the rules so far:
//
//  - If an answer set fits a negative example, it stays one as long as it satisfies the rules that are added.
//    So it must violate one of them.
//  - If no answer set fits a positive example, a new one has an atom that only the added rules can support.
//    The first such rule to apply has an instance whose positive body the rules so far can derive.
//
// Only a few contexts are used, and a further one joins them when a hypothesis passes those and fails on it.
// Leaving examples out only lowers the optimum. Rules with the same instances in those contexts are alike in
// every hypothesis, so only the cheapest of them is tried. A context with too many guesses refutes nothing.
#pragma once

#include <optional>
#include <vector>

#include "learn/conflict/referee.hpp"
#include "learn/generate/sites.hpp"

namespace surmise::learn::generate {

class RepairSearch {
 public:
  /// All that it is given must outlive it.
  RepairSearch(Sites& sites, conflict::Referee& referee, const Control& control);

  /// Looks at one hypothesis. Returns false if it can prove no more. Throws conflict::Disagreement.
  bool step();
  bool can_go_on() const { return can_go_on_; }
  /// No solution costs less.
  Score bound() const { return cost_; }

 private:
  /// The rules that can come next after `chosen_`. One that has had its turn is barred for its later
  /// siblings.
  struct Frame {
    RuleNumbers repairs;
    std::size_t next = 0;
  };
  class Narrowing;

  bool start();
  void group_rules();
  bool visit();
  bool fails_anywhere();
  bool learn_from_pass();
  void finish_cost();

  Sites& sites_;
  conflict::Referee& referee_;
  const Tuning& tuning_;
  bool can_go_on_;
  Score cost_ = 0;  ///< of the hypotheses that are being tried

  std::vector<Site*> used_;
  std::vector<std::uint32_t> kinds_;  ///< by rule: equal for rules that are alike in `grouped_`
  std::vector<Site*> grouped_;
  Score least_ungrouped_ =
      0;                  ///< No rule costs less, of those that were not listed when the kinds were made.
  RuleNumbers distinct_;  ///< the first rule of each kind
  std::vector<bool> is_barred_;
  RuleNumbers chosen_;
  std::vector<Frame> frames_;
};

}  // namespace surmise::learn::generate
