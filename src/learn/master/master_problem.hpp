// The master problem of column generation: find the best set of rules that do not interact, beside some fixed
// ones. It holds the columns so far and the lower bound. HeuristicPricing and ExactPricing both work on it:
// the first finds columns early and proves nothing, and the second raises the bound.
//
// `unavoidable_penalties`: if one goal wants a point and another does not, as happens where no rule can tell
// two examples apart, every hypothesis pays the smaller of their penalties. So it does for a goal that
// nothing can meet. Those penalties are added to the bound. The two examples must be judged in one answer
// set, so there must be no fixed rules, which leaves only plain ones.
#pragma once

#include <span>

#include "learn/master/duals.hpp"
#include "learn/master/restricted_master.hpp"

namespace surmise::learn::master {

class MasterProblem {
 public:
  /// Seeks hypotheses that score less than both the context's upper bound and `ceiling`.
  MasterProblem(SearchContext& context, FixedRules fixed, Score ceiling = infinity);
  MasterProblem(const MasterProblem&) = delete;
  MasterProblem& operator=(const MasterProblem&) = delete;

  SearchContext& context() const { return context_; }
  const FixedRules& fixed() const { return fixed_; }
  const RestrictedMaster& restricted() const { return restricted_; }

  /// The score to beat.
  Score below() const { return std::min(context_.upper.below(), ceiling_); }
  /// The most that the rules beside the fixed ones may cost together.
  Score allowance() const;
  /// About the highest cap under which pricing meets further rules. It serves forecasts alone.
  Score last_cap() const { return std::min(allowance(), context_.problem.greatest_rule_cost); }

  /// No hypothesis of the fixed rules and rules beside them scores less than this.
  Score bound() const { return std::min(capped_sum(least_, dearest_rule_), below()); }
  bool proved() const { return bound() == below(); }
  /// Every better hypothesis has a further rule that costs at least this.
  Score dearest_rule() const { return dearest_rule_; }
  /// Records that every hypothesis that scores less than `below` has a further rule of at least this cost.
  void require_rule_of(Score cost);

  void add(std::span<const ColumnPtr> columns);
  /// Takes those columns of another master problem whose heads are not learned predicates.
  Work adopt_target_rules(const MasterProblem& other);

  /// Whether dual values can bound the score. They bound only the cost of covering the hard rows, which is of
  /// no use if goals have penalties, and they need a score to aim at.
  bool has_duals() const;
  /// Solves for dual values whose total is just above the allowance, if the columns allow that much.
  Duals solve_duals(Work& work) const;

  /// A request under these values of the rows, without its cap.
  pricing::Request request(std::span<const compile::WeightedRow> rows, Score max_reduced_cost) const;
  /// Prices up to `cap`, and adds the columns. `last_work` is that of the caller's last round, and is
  /// updated.
  pricing::Response price(pricing::Request request, Score cap, Work& last_work, Work& work);
  /// Whether the last columns that it was given were all known.
  bool is_settled() const { return is_settled_; }

  /// Selects among the columns. Returns whether no selection is left that scores less than `below`.
  bool select(std::int64_t effort, Work& work);
  /// Whether a selection may bring a better hypothesis even without new columns.
  bool selection_is_due() const { return !context_.upper.has_cover() || fixed_.vocabulary != nullptr; }

 private:
  SearchContext& context_;
  FixedRules fixed_;
  Score ceiling_;
  RestrictedMaster restricted_;
  Score least_;  ///< what every hypothesis pays beside its further rules
  Score dearest_rule_ = 0;
  bool is_selected_ = false;  ///< No selection of the columns scores less than `below`.
  bool is_settled_ = true;
};

}  // namespace surmise::learn::master
