// Learning from a conflict. Resolving it with the reasons of its literals, the latest first, ends in a
// clause with one literal of the current level (the first unique implication point). After a jump
// back to the next level in it, that clause forces the opposite of what led to the conflict.
#include <algorithm>
#include <cassert>

#include "solve/engine.hpp"

namespace surmise::solve {

/// The false literals that made `lit` true. Valid until the next call. Precondition: it is no decision.
std::span<const Lit> Engine::antecedents(Lit lit) {
  const Link reason = assignments_[var_of(lit)].reason;
  assert(is_true(lit) && reason.kind() != Kind::decision);
  if (reason.kind() == Kind::clause) return arena_[reason.index()].lits().subspan(1);
  if (reason.kind() == Kind::binary) {
    binary_antecedent_ = reason.other();
    return {&binary_antecedent_, 1};
  }
  const WeightConstraint& constraint = weights_[reason.index()];
  explain_weight(constraint, constraint.allowance - constraint.terms[reason.detail].weight, explanation_);
  charge(explanation_.size() / 8);
  return explanation_;
}

void Engine::clear_marks() {
  for (const Var var : marked_) marks_[var] = Mark::none;
  marked_.clear();
}

/// Leaves the levels of `lits` stamped.
std::uint32_t Engine::glue_of(std::span<const Lit> lits) {
  ++stamp_;
  std::uint32_t glue = 0;
  for (const Lit lit : lits) {
    std::uint64_t& stamp = level_stamps_[level_of(lit)];
    if (stamp != stamp_) ++glue;
    stamp = stamp_;
  }
  return glue;
}

/// Leaves the clause in `clause_`, the literal of the current level first, and its variables marked.
void Engine::derive_asserting_clause() {
  clause_.assign(1, Lit::falsity);
  std::span<const Lit> lits = conflict_;
  std::size_t unresolved = 0;
  for (auto latest = trail_.rbegin();; ++latest) {
    for (const Lit lit : lits) {
      if (marks_[var_of(lit)] != Mark::none || level_of(lit) == 0) continue;
      mark(var_of(lit), Mark::seen);
      order_.bump(var_of(lit));
      if (level_of(lit) == level()) {
        ++unresolved;
      } else {
        clause_.push_back(lit);
      }
    }
    while (marks_[var_of(*latest)] == Mark::none) ++latest;
    if (--unresolved == 0) {
      clause_[0] = ~*latest;
      return;
    }
    reward(assignments_[var_of(*latest)].reason);
    lits = antecedents(*latest);
  }
}

/// The second watch must be on the literal that backtracking frees first.
void Engine::move_latest_to_second(std::vector<Lit>& lits) const {
  if (lits.size() <= 2) return;
  const auto by_level = [&](Lit lit) { return level_of(lit); };
  std::iter_swap(lits.begin() + 1, std::ranges::max_element(lits.begin() + 1, lits.end(), {}, by_level));
}

/// Precondition: the conflict has a literal of the current level, which is above the floor.
void Engine::learn() {
  assert(level() > floor_ && marked_.empty());
  derive_asserting_clause();
  const std::uint32_t glue = glue_of(clause_);
  minimize();
  clear_marks();
  order_.decay();
  restarts_.count_conflict(glue);
  move_latest_to_second(clause_);
  const std::uint32_t jump = clause_.size() == 1 ? 0 : level_of(clause_[1]);
  assert(level_of(clause_[0]) == level() && jump < level());
  // Assumptions are simply made again, but flipped decisions are the record of the models seen.
  backtrack(floor_ > 0 && levels_[floor_ - 1].flipped ? std::max(jump, floor_) : jump);
  assign(clause_[0], attach(clause_, glue));
}

/// Adds to `core_` the assumptions that the literals of `conflict_` are false by.
void Engine::extract_core() {
  pending_ = conflict_;
  while (!pending_.empty()) {
    const Lit lit = pending_.back();
    pending_.pop_back();
    if (marks_[var_of(lit)] != Mark::none || level_of(lit) == 0) continue;
    mark(var_of(lit), Mark::seen);
    if (assignments_[var_of(lit)].reason.kind() == Kind::decision) {
      core_.push_back(~lit);
    } else {
      const std::span<const Lit> lits = antecedents(~lit);
      pending_.insert(pending_.end(), lits.begin(), lits.end());
    }
  }
  clear_marks();
}

}  // namespace surmise::solve
