// Grounding on demand. A rule's full extension can be huge, but if nothing reads its head, only the
// observed atoms matter: the rule gets one more literal, which holds of those atoms alone.
#pragma once

#include <map>
#include <set>

#include "task/task.hpp"

namespace surmise::evaluate {

class MagicSets {
 public:
  /// Covers those of `heads` that no program of the task reads and no example closes.
  MagicSets(const task::Task& task, const std::set<syntax::Signature>& heads);

  /// To be grounded with whatever `restrict` returns.
  const syntax::Program& facts() const { return facts_; }
  /// Rules that agree with `rules` on every observed atom, and in having an answer set.
  syntax::Program restrict(syntax::Program rules) const;

 private:
  syntax::Symbols& symbols_;
  std::map<syntax::Signature, syntax::Name> asked_;
  syntax::Program facts_;
};

/// The predicates that the bias's head modes and listed rules define.
std::set<syntax::Signature> learnable_predicates(const task::Task& task);

}  // namespace surmise::evaluate
