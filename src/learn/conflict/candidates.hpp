// The rules that the conflict-driven search chooses among at one cost limit, and the ground contexts for
// them.
//
// `bracket_pricing`: where `can_be_priced` allows it, the rules of the modes come from `BracketPricer`, and
// the contexts are grounded anew only for further listed rules. Otherwise all rules are switched, and the
// contexts are grounded anew at each limit. Either way a best hypothesis is made of the candidates, or has a
// rule that costs at least `least_left_out`.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "learn/conflict/bracket_pricing.hpp"
#include "learn/conflict/pool.hpp"

namespace surmise::learn::conflict {

class Candidates {
 public:
  /// The task, the control and the parts of the runtime must outlive it.
  Candidates(const task::Task& task, bool is_priced, const Control& control, const base::Runtime& runtime);

  /// Raises the cost limit until the candidates have grown several times over, so that the work at all
  /// earlier limits stays a fraction of that at the last. Only hypotheses that score less than `best_score`
  /// are of interest. Indices change. Returns the work done.
  Work raise_limit(Score best_score);

  bool is_priced() const { return catalog_.has_value(); }
  Score limit() const { return limit_; }
  /// It is `infinity` if no rule is left out that a hypothesis could hold.
  Score least_left_out() const;
  /// The same, of the rules that have no stand-in.
  Score least_switched_left_out() const { return switched_.least_left_out(); }
  /// Whether some hard example has no fitting answer set, whatever is learned.
  bool is_hopeless() const;

  const std::vector<CandidateRule>& all() const { return all_; }
  /// If rules are priced, a stand-in for those of each head that are left out, at their least cost. In the
  /// pool, their indices follow those of `all`.
  const std::vector<CandidateRule>& stand_ins() const { return stand_ins_; }
  const Pool& pool() const { return *pool_; }
  GroundContexts& contexts() { return *contexts_; }
  /// Safe to call from several threads, for an example whose context has been prepared.
  Outlook outlook_of(std::size_t example) const;

 private:
  Work look_at_examples();
  Work price(std::size_t count, Score best_score);
  void fill_pool(Score best_score);

  const task::Task& task_;
  const Control& control_;
  base::Runtime runtime_;
  SwitchedRules switched_;
  std::optional<Catalog> catalog_;
  std::optional<GroundContexts> contexts_;
  std::optional<space::Grammar> grammar_;
  std::vector<Outlook> outlooks_;  ///< of the first examples
  std::optional<BracketPricer> pricer_;
  Prices prices_;
  bool has_dense_guesses_ = false;
  Score walked_below_ = 0;
  Score limit_ = 0;
  std::vector<CandidateRule> all_;
  std::vector<CandidateRule> stand_ins_;
  std::unique_ptr<Pool> pool_;
};

}  // namespace surmise::learn::conflict
