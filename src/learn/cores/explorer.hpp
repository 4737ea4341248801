// Finds hypotheses with invention or recursion early, and proves nothing.
//
// Cores are taken in levels by their shape, the simplest first, and merged by what they derive. Each
// level tries all its cores with tops up to a cost, raises that cost, and starts again. The levels
// share the time, so a simple core under a dear top is found as soon as a dear core under a simple one.
#pragma once

#include <memory>
#include <unordered_set>
#include <vector>

#include "learn/cores/meaning.hpp"
#include "learn/cover/covering.hpp"

namespace surmise::learn {

class Explorer {
 public:
  /// `plain` says what rules without learned predicates leave to be done.
  Explorer(Workshop& shop, Covering& plain);

  bool exhausted() const;
  Work step();

 private:
  struct Level {
    std::unique_ptr<Cores> source;  ///< owns the rules
    std::vector<Core> cores;        ///< of this round
    std::vector<Core> survivors;    ///< for the next
    std::size_t next = 0;
    Score cap = 0;
    Work spent = 0;
    Work round_work = 0;
    bool is_new = true;

    bool exhausted() const { return !is_new && cores.empty(); }
  };
  struct Trial;

  Work open_level();
  Work advance(Level& level);
  std::vector<Core> next_cores(Level& level) const;
  bool is_promising(const Core& core) const;
  void try_out(Trial& trial, std::size_t lane, Score cap);
  Work follow(Trial& trial, Score cap);

  Workshop& shop_;
  Covering& plain_;
  bool has_tops_ = false;
  std::vector<Level> levels_;
  std::unordered_set<std::uint64_t> fingerprints_;
  Pass lure_;
  std::pair<std::size_t, Score> lure_state_{SIZE_MAX, 0};  ///< the plain rules and the record behind it
};

}  // namespace surmise::learn
