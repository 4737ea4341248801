// `enumeration` finds hypotheses with invention or recursion early, and proves nothing. It lists sets of
// definitions up to observational equivalence, as bottom-up program synthesis does (Udupa and others, 2013):
// of the sets that derive the same, only the first is kept.
//
// The sets come in *levels* of rising shape. A level tries each of its sets with heuristic pricing up to a
// cap on the cost of a target rule, raises that cap, and starts again. The levels share the time, so simple
// definitions under an expensive target rule are found as soon as far-fetched ones under a cheap rule. Until
// there is a cover, the enumeration also gives the beam search its turns, and its sets.
#pragma once

#include <array>
#include <memory>
#include <unordered_set>
#include <vector>

#include "learn/invention/beam_search.hpp"
#include "learn/invention/definition_sets.hpp"
#include "learn/master/heuristic_pricing.hpp"

namespace surmise::learn::invention {

class Enumeration {
 public:
  /// `plain` is the master problem of the plain rules, and `plain_pricing` says what they leave to be done.
  Enumeration(const master::MasterProblem& plain, const master::HeuristicPricing& plain_pricing);

  bool exhausted() const;
  Work step();

 private:
  /// A level's search for target rules under one Guess.
  struct Attempt {
    Score cap = 0;
    bool is_on = true;  ///< in this round
    Work spent = 0;     ///< for each part of the guess's share
  };

  struct Level {
    std::unique_ptr<DefinitionSets> source;  ///< It owns the rules, and gives the sets of the first round.
    std::vector<Definitions> sets;           ///< of a later round
    std::vector<Definitions> survivors;      ///< the sets for the next round
    std::size_t next = 0;                    ///< an index into `sets`
    std::array<Attempt, master::guess_count> attempts;
    Work spent = 0;
    Work first_round_work = 0;
    bool is_new = true;             ///< It is in its first round.
    bool tries_callers = true;      ///< in this round
    std::size_t callers_tried = 0;  ///< their version when the round began

    bool exhausted() const { return !is_new && sets.empty(); }
  };

  struct Trial;

  std::optional<Work> step_beam();
  Work expand_beam();
  Work try_short_sets();

  bool is_short(const Level& level) const {
    return static_cast<std::size_t>(&level - levels_.data()) < tuning_.short_levels;
  }
  Work open_level();
  Work advance(Level& level);
  std::vector<Definitions> next_sets(Level& level, Work& work) const;
  bool is_promising(const Definitions& definitions) const;
  void try_out(Trial& trial, std::size_t lane, const Level& level);
  Work follow_up(Trial& trial, Level& level);
  void end_round(Level& level) const;
  Work cover_with(const Definitions& definitions, const WellFoundedModel& model, pricing::Coverage coverage,
                  Score cap, bool narrow);

  SearchContext& context_;
  const Problem& problem_;
  const Tuning& tuning_;
  const master::MasterProblem& plain_;
  const master::HeuristicPricing& plain_pricing_;
  bool has_target_rules_;

  BeamSearch beam_;
  std::vector<Definitions> short_sets_;  ///< the surviving sets of the short levels
  std::size_t next_short_set_ = 0;
  std::size_t callers_tried_ = 0;  ///< their version when the short sets were last tried on them
  Work beam_work_ = 0;
  Work level_work_ = 0;

  std::vector<Level> levels_;
  std::unordered_set<std::uint64_t> fingerprints_;
  std::array<pricing::Request, master::guess_count> requests_;
  /// The number of plain columns and the upper bound that the requests were made for.
  std::pair<std::size_t, Score> requested_for_{SIZE_MAX, 0};
};

}  // namespace surmise::learn::invention
