// `magic_sets` grounds a hypothesis only for the atoms that the examples observe, by the simplest form of
// that rewriting (Bancilhon, Maier, Sagiv and Ullman, 1986). A rule's full extension can be huge, so a rule
// for `p` gets one more body literal, which holds of the observed atoms of `p` alone.
//
// The rewriting is sound if nothing reads `p`: no body, condition, disjunction or bounded head, no classical
// negation of `p`, and no example that forbids all unlisted atoms of `p`. The rules for `p` are then the top
// of a splitting set, so they neither make nor break an answer set, and each of their atoms is independent of
// the others. The final check and the conflict-driven search both use this rewriting, so the tests hold it
// to clingo. The switch is the search's alone.
#pragma once

#include <map>
#include <set>

#include "base/budget.hpp"
#include "task/task.hpp"

namespace surmise::evaluate {

class MagicSets {
 public:
  /// Prepares to restrict those of `heads` that no program of the task reads and no example closes.
  MagicSets(const task::Task& task, const std::set<syntax::Signature>& heads, const base::Budget& budget);

  /// To be grounded with whatever `restrict` returns.
  const syntax::Program& facts() const { return facts_; }
  /// Rules that agree with `rules` on every observed atom, and in having an answer set.
  syntax::Program restrict(const syntax::Program& given) const;

 private:
  syntax::Symbols& symbols_;
  const base::Budget& budget_;
  std::map<syntax::Signature, syntax::Name> asked_;
  syntax::Program facts_;
};

/// The predicates that the bias's head modes and listed rules define.
std::set<syntax::Signature> learnable_predicates(const task::Task& task);

}  // namespace surmise::evaluate
