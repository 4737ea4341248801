// Proves lower bounds on a master problem. Each round prices every rule up to a cap on its cost, and misses
// none that a better hypothesis could hold. If the round leaves no better hypothesis among those rules, then
// every better one holds a rule above the cap, and so scores more than the cap. The cap then rises. A round
// takes one of three forms.
//
// `farkas_pricing` applies while some covering rows are met by no column, so that the restricted master
// problem is infeasible. Every cover has a rule for each row, so the round asks only for rules that meet one
// of a few unmet rows. If one of those rows stays unmet, every cover needs a rule above the cap.
//
// `dual_pricing` applies when a score is known and no goal has a penalty. By duals.hpp, a cover costs at
// least the total of the dual values plus the reduced costs of its rules. The round asks for the rules whose
// reduced cost is negative, or is at most the *gap* between that total and the most that a better cover may
// cost. If it finds a negative one, the duals are solved again and nothing is claimed. Otherwise a better
// cover within the cap holds only rules within the gap: none if the gap is negative, and else only known
// columns, which a selection decides.
//
// `capped_duals` does the same where goals have penalties, with dual values for their rows too, none above
// its penalty. The gap is then measured against the score. Those values know nothing of the penalties that
// rules cause, so they are used only if the gap is small. They are kept to plain rules, and give no
// Certificate.
//
// In all other cases, the round asks for the rules that cost less than the penalties of the goals that they
// can help, as any other rule can be removed from a hypothesis without raising its score. A selection decides
// again.
#pragma once

#include <optional>

#include "learn/forecast.hpp"
#include "learn/master/master_problem.hpp"

namespace surmise::learn::master {

/// Dual values under which no rule that costs less than `below`, and that could be part of a better
/// hypothesis, has a negative reduced cost.
struct Certificate {
  Duals duals;
  Score below = 0;
};

class ExactPricing {
 public:
  explicit ExactPricing(MasterProblem& master, Score first_cap = 0);

  /// Does one round, or goes on with a selection that ran out of effort.
  Work step();

  Score cap() const { return cap_; }
  /// What the next round should take.
  Work next_work() const {
    return awaits_selection_ ? 0 : forecast_.likely_work(std::min(cap_, master_.last_cap()));
  }
  /// What the last round of the proof will take if all goes well, or 0 if nothing can be said.
  Work hopeful_work() const { return awaits_selection_ ? 0 : forecast_.hopeful_work(master_.last_cap()); }
  /// The work of the next round from which it shows that the last will take more than `reach`.
  Work hopeless_from(Work reach) const { return forecast_.hopeless_from(cap_, master_.last_cap(), reach); }
  /// The most recent certificate.
  const std::optional<Certificate>& certificate() const { return certificate_; }

 private:
  pricing::Response price(pricing::Request request, Work& work);
  void price_unmet_rows(Work& work);
  std::optional<Duals> capped_duals(Work& work);

  std::optional<Score> price_by_duals(const Duals& duals, Score most, Work& work);
  void price_by_gains(Work& work);
  void conclude_by_selection(Score next_cost, Work& work);
  void conclude(Score next_cost);
  void raise_cap(Score next_cost);

  MasterProblem& master_;
  const Problem& problem_;
  const Tuning& tuning_;
  Score cap_;
  std::size_t farkas_rows_;
  std::int64_t effort_;
  /// A selection has run out of effort, so the next long one waits for the last cap.
  bool selection_is_hard_ = false;
  /// Pricing is complete, and only the selection is left.
  bool awaits_selection_ = false;
  Work round_work_ = 0;
  Forecast forecast_{Forecast::Growth::may_end};
  std::optional<CoveringRows> all_rows_;
  Score previous_cap_ = 0;  ///< of the round before the last rise of the cap
  Work previous_work_ = 0;  ///< of that round
  std::optional<Certificate> certificate_;
};

}  // namespace surmise::learn::master
