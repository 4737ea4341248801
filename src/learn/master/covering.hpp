// The search for the best set of rules that do not interact, on top of a footing.
//
// It goes in steps of one pass each, of two kinds. A *probe* guesses where good rules lie, and may
// miss some. A *proof* step misses nothing that a better hypothesis could hold, up to a cap on the
// cost of one rule. Both raise their cap when a pass brings nothing more at it.
#pragma once

#include <memory>
#include <optional>

#include "learn/master/duals.hpp"
#include "learn/master/restricted_master.hpp"
#include "learn/pricing/parallel_pricer.hpp"

namespace surmise::learn::master {

/// What all searches on one problem share.
struct SearchContext {
  SearchContext(const Problem& problem, const base::Runtime& runtime)
      : problem(problem),
        runtime(runtime),
        pricer(problem, runtime),
        needs(problem.conditions),
        upper(problem) {}

  const Problem& problem;
  base::Runtime runtime;
  pricing::ParallelPricer pricer;
  CoveringRows needs;
  UpperBound upper;
  std::shared_ptr<const pricing::Objective> gains;  ///< on all of them; made when first used
};

/// Prices under which no rule that costs less than `below` is underpriced.
struct Certificate {
  Duals prices;
  Score below = 0;
};

/// What a probe guesses about the rule that it looks for. The last rule that a cover lacks meets all
/// unmet needs, and most rules have few variables. Either guess prunes so well that it runs far ahead.
struct Guess {
  Score support;  ///< it meets one in so many of the unmet needs
  bool narrow;
  Work share;  ///< of the time, in a search for tops
};

constexpr std::array<Guess, 4> guesses{{{1, true, 8}, {4, true, 2}, {1, false, 2}, {4, false, 1}}};

class Covering {
 public:
  /// Seeks hypotheses that score less than both the record and `ceiling`.
  Covering(SearchContext& context, FixedRules fixed, Score ceiling = infinity);

  /// Takes over the rules of another pool that may stand on the footing.
  Work adopt_tops(const RestrictedMaster& other);
  const RestrictedMaster& pool() const { return pool_; }

  /// Whether the last pass brought no new rule.
  bool is_settled() const { return is_settled_; }

  bool can_probe() const;
  Work probe();
  /// Probes at one cap for as long as that helps.
  Work probe_at(Score cap, bool narrow);
  /// Looks for cheaper covers among the narrow rules that are a little dearer than any selected.
  Work polish();
  /// The pass of a probe, but for its cap.
  pricing::Request lure(Guess guess, Work& work);

  bool proved() const { return bound_ >= below(); }
  Work prove();
  Score proof_cap() const { return proof_cap_; }
  void prove_from(Score cap) { proof_cap_ = cap; }
  /// No hypothesis of the footing and rules on top of it scores less.
  Score bound() const { return std::min(bound_, below()); }
  const std::optional<Certificate>& certificate() const { return certificate_; }

 private:
  struct Probe {
    Guess guess;
    Score cap = 0;
    Work last_work = 0;
    Work spent = 0;
  };

  Work advance(Probe& probe);
  Score below() const { return std::min(context_.upper.below(), ceiling_); }
  /// The most that the rules on top of the footing may cost.
  Score allowance() const;
  bool is_priced() const;
  void adopt(std::span<const pricing::ColumnPtr> rules);
  pricing::Request pass_for(std::span<const compile::WeightedRow> rows, Score slack) const;
  pricing::Request pass_for_gains();
  pricing::Request pass_for_support(std::span<const RowId> needs, Score support) const;
  pricing::Request pass_for_shortfall(Score support) const;
  Duals dual(Work& work) const;
  pricing::Response run(pricing::Request pass, Score cap, Work& expected, Work& work);
  bool select(std::int64_t effort, Work& work);

  Work prove_by_pivots();
  Work prove_by_prices();
  Work prove_by_gains();
  Work conclude_by_selection(Score beyond, Work work);
  void conclude(Score beyond);
  void raise_proof_cap(Score beyond);

  SearchContext& context_;
  FixedRules fixed_;
  Score ceiling_;
  RestrictedMaster pool_;
  bool selected_ = false;  ///< the pool holds nothing better than the record
  bool is_settled_ = true;

  std::array<Probe, guesses.size()> probes_;  ///< the last guesses least, and outlasts the others

  Score proof_cap_ = 0;
  std::size_t pivots_ = 2;
  std::int64_t effort_ = 2000;
  bool is_selection_hard_ = false;  ///< a proof of it is then tried again only when the pool is complete
  Work proof_work_ = 0;
  std::pair<Score, Work> last_conclusion_{0, 0};  ///< the cap and the work of its pass
  std::optional<Score> awaits_selection_;         ///< the `beyond` of a pass after which selection gave up
  Score bound_ = 0;
  std::optional<Certificate> certificate_;
};

}  // namespace surmise::learn::master
