// The proof for hypotheses with invention or recursion: every core up to a total score, in rounds.
//
// Nearly all cores fall to one short pass. Plain rules are known not to be underpriced, so tops that
// use the core must be, and by enough to pay for it.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <unordered_set>
#include <vector>

#include "learn/invention/lazy_relation.hpp"
#include "learn/invention/well_founded.hpp"
#include "learn/master/covering.hpp"

namespace surmise::learn::invention {

using evaluate::Hypothesis;
using evaluate::LearnedRule;

class ExhaustiveProof {
 public:
  /// Told of a core with several answer sets, or none, that might be a better hypothesis as it stands.
  using Judge = std::function<void(const Hypothesis&)>;

  ExhaustiveProof(master::SearchContext& context, const master::Covering& plain, Judge judge);

  /// No hypothesis that reads a learned predicate scores less, unless the record holds it.
  Score bound() const;
  /// It has met a core that it cannot judge, so the bound will rise no further.
  bool is_stuck() const { return is_stuck_; }
  /// It never runs ahead of the plain proof, whose prices it uses.
  bool can_step() const { return !is_stuck_ && (bound_ < plain_.bound() || judgement_is_due()); }
  Work step();

 private:
  enum class Fate : std::uint8_t { refuted, open, unknown };
  struct Trial;
  struct Lane {
    std::vector<std::unique_ptr<LazyRelation>> views;
    pricing::Vocabulary vocabulary;
  };

  bool judgement_is_due() const;
  Work start_round();
  bool is_self_sufficient(const Definitions& definitions) const;
  Fate screen(Trial& trial, std::size_t lane);
  const pricing::Vocabulary& view(const Definitions& definitions, std::size_t lane);
  bool has_underpriced_top(Trial& trial, const pricing::Vocabulary& vocabulary, Score slack,
                           std::size_t lane);
  Work settle(Trial& trial);

  master::SearchContext& context_;
  const master::Covering& plain_;
  Judge judge_;
  ReaderCosts readers_;
  std::vector<Lane> lanes_;
  Score bound_ = 0;
  bool is_stuck_ = false;
  /// Cores for the judge, by cost. They are dear to judge and seldom right, so they wait.
  std::multimap<Score, Hypothesis> unjudged_;
  std::unordered_set<std::string> set_aside_;  ///< the texts of all such, as each round meets them again

  // Of the round.
  Score target_ = 0;  ///< the greatest score that it rules out
  std::unique_ptr<DefinitionSets> cores_;
  std::optional<master::Duals> prices_;
  std::shared_ptr<const pricing::Objective> objective_;
  Work round_work_ = 0;
};

}  // namespace surmise::learn::invention
