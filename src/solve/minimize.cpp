// Shortening a learned clause. A literal that the others imply, through any chain of reasons, adds
// nothing. A chain that reaches a level outside the clause ends in a decision, so it is given up early.
#include <algorithm>

#include "solve/engine.hpp"

namespace surmise::solve {
namespace {

constexpr int deepest_chain = 100;

}  // namespace

/// Precondition: the variables of `clause_` are marked and its levels stamped.
void Engine::minimize() {
  const auto implied = [&](Lit lit) { return is_implied(lit, 0); };
  clause_.erase(std::remove_if(clause_.begin() + 1, clause_.end(), implied), clause_.end());
}

bool Engine::is_implied(Lit lit, int depth) {
  const Assignment& assignment = assignments_[var_of(lit)];
  if (assignment.reason.kind() == Kind::decision || level_stamps_[assignment.level] != stamp_) return false;
  if (depth > deepest_chain) return false;

  const std::size_t begin = pending_.size();
  bool implied = true;
  for (const Lit antecedent : antecedents(~lit)) {
    const Mark known = marks_[var_of(antecedent)];
    if (known == Mark::needed) {
      implied = false;
      break;
    }
    if (known == Mark::none && level_of(antecedent) != 0) pending_.push_back(antecedent);
  }
  for (std::size_t i = begin; implied && i < pending_.size(); ++i) {
    const Var var = var_of(pending_[i]);
    if (marks_[var] == Mark::none) mark(var, is_implied(pending_[i], depth + 1) ? Mark::seen : Mark::needed);
    implied = marks_[var] == Mark::seen;
  }
  pending_.resize(begin);
  return implied;
}

}  // namespace surmise::solve
