// Goes through the sets of definitions up to a total weight, leaving out those that break a limit of the
// bias.
//
// `unfounded_definitions`: a set is left out too if one of its rules has a positive literal of a learned
// predicate that the set cannot derive from scratch. That rule never applies in any answer set, so the set
// without it, which is also met, does the same for no more cost.
#pragma once

#include <vector>

#include "base/budget.hpp"
#include "learn/invention/definitions.hpp"

namespace surmise::learn::invention {

class DefinitionSets {
 public:
  /// `rules` must be in order of rising weight. The sets point into this object's copy of them.
  DefinitionSets(const Problem& problem, std::vector<StoredRule> rules, Score least_weight, Score most_weight,
                 const base::Budget& budget);
  DefinitionSets(const DefinitionSets&) = delete;
  DefinitionSets& operator=(const DefinitionSets&) = delete;

  /// Steps through the next `count` sets that cost less than `below`, and returns those that are not left
  /// out. `below` must never rise from one call to the next.
  std::vector<Definitions> next(std::size_t count, Score below);
  bool exhausted() const { return exhausted_; }

 private:
  void advance(Score below);
  bool admits(const StoredRule& rule) const;
  bool is_founded() const;

  const Problem& problem_;
  std::vector<StoredRule> rules_;
  Score least_weight_;
  Score most_weight_;
  base::Ticker ticker_;
  Definitions current_;
  Score weight_ = 0;
  Score cost_ = 0;
  bool exhausted_ = false;
};

}  // namespace surmise::learn::invention
