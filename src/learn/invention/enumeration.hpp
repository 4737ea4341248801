// Finds hypotheses with invention or recursion early, and proves nothing.
//
// Cores are taken in levels by their shape, the simplest first, and merged by what they derive. Each
// level tries all its cores with tops up to a cost, raises that cost, and starts again. The levels
// share the time, so a simple core under a dear top is found as soon as a dear core under a simple one.
#pragma once

#include <memory>
#include <unordered_set>
#include <vector>

#include "learn/invention/beam_search.hpp"
#include "learn/master/covering.hpp"

namespace surmise::learn::invention {

class Enumeration {
 public:
  /// `plain` says what rules without learned predicates leave to be done.
  Enumeration(master::SearchContext& context, master::Covering& plain);

  bool exhausted() const;
  Work step();

 private:
  /// The search for tops under one guess.
  struct Hunt {
    Score cap = 0;
    bool is_on = true;  ///< in this round
    Work spent = 0;     ///< for each unit of its share
  };
  struct Level {
    std::unique_ptr<DefinitionSets> source;  ///< owns the rules
    std::vector<Definitions> cores;          ///< of this round
    std::vector<Definitions> survivors;      ///< for the next
    std::size_t next = 0;
    std::array<Hunt, master::guesses.size()> hunts;
    Work spent = 0;
    Work round_work = 0;
    bool is_new = true;
    bool tries_hooks = true;      ///< in this round
    std::size_t hooks_tried = 0;  ///< their version when the round began

    bool exhausted() const { return !is_new && cores.empty(); }
  };
  struct Trial;

  bool is_short(const Level& level) const { return &level - levels_.data() < 2; }
  Work open_level();
  Work advance(Level& level);
  std::vector<Definitions> next_cores(Level& level, Work& work) const;
  bool is_promising(const Definitions& definitions) const;
  void end_round(Level& level) const;
  void try_out(Trial& trial, std::size_t lane, const Level& level);
  Work climb();
  Work try_short_cores();
  Work cover_with(const Definitions& definitions, const WellFoundedModel& model, pricing::Coverage coverage,
                  Score cap, bool narrow);

  master::SearchContext& context_;
  master::Covering& plain_;
  BeamSearch beam_;
  /// The cores of the first levels, which are few enough to try on new hooks at once.
  std::vector<Definitions> short_cores_;
  std::size_t next_short_core_ = 0;
  std::size_t hooks_tried_ = 0;
  Work climbed_ = 0;
  Work explored_ = 0;
  bool has_tops_ = false;
  std::vector<Level> levels_;
  std::unordered_set<std::uint64_t> fingerprints_;
  std::array<pricing::Request, master::guesses.size()> lures_;
  std::pair<std::size_t, Score> lure_state_{SIZE_MAX, 0};  ///< the plain rules and the record behind it
};

}  // namespace surmise::learn::invention
