// The candidates that the grounder takes with the background, each switched on by an atom of its own.
#pragma once

#include <optional>
#include <vector>

#include "base/runtime.hpp"
#include "learn/conflict/candidate.hpp"
#include "learn/score.hpp"

namespace surmise::learn::conflict {

/// The listed rules below a cost limit and, unless they are priced, the rules of the modes too. A rule keeps
/// its index as the limit rises.
class SwitchedRules {
 public:
  SwitchedRules(const task::Task& task, bool with_modes, const base::Runtime& runtime);

  /// Admits the rules of the next costs below `ceiling`, until there are `count` in all.
  void raise_limit(std::size_t count, Score ceiling);

  Score limit() const { return limit_; }
  /// No rule that is left out costs less.
  Score least_left_out() const;

  const std::vector<CandidateRule>& all() const { return candidates_; }
  /// Each rule with `switch(INDEX)` in its body, and a free choice of those atoms.
  const syntax::Program& program() const { return switched_; }
  syntax::Signature switch_predicate() const { return switch_; }

 private:
  void admit_from_modes(Score below);
  void admit(CandidateRule candidate, syntax::Program program);

  const task::Task& task_;
  base::Runtime runtime_;
  syntax::Signature switch_;
  Score limit_ = 0;
  Score least_from_modes_;
  std::vector<const task::ListedRule*> waiting_;  ///< the cheapest last
  std::vector<CandidateRule> candidates_;
  syntax::Program switched_;
};

}  // namespace surmise::learn::conflict
