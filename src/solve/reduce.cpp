// Forgetting learned clauses, which slow propagation as they pile up. Clauses that span few decision
// levels (low glue) and clauses in recent use are the likeliest to help again; most of the rest go.
#include <algorithm>
#include <cmath>
#include <tuple>

#include "solve/engine.hpp"

namespace surmise::solve {
namespace {

constexpr std::uint32_t lasting_glue = 2;
constexpr std::uint32_t good_glue = 6;
constexpr double interval = 300;

}  // namespace

/// Notes that a constraint took part in a conflict.
void Engine::reward(Link reason) {
  if (reason.kind() != Kind::clause) return;
  Clause clause = arena_[reason.index()];
  if (clause.glue() <= lasting_glue) return;
  const std::uint32_t glue = std::min(clause.glue(), glue_of(clause.lits()));
  clause.rate(glue, glue <= good_glue ? 2 : 1);
}

bool Engine::reduction_due() const {
  return learned_since_reduction_ >= reduction_interval_;
}

bool Engine::is_reason(Lit lit, ClauseRef ref) const {
  const Link reason = assignments_[var_of(lit)].reason;
  return is_true(lit) && reason.kind() == Kind::clause && reason.index() == ref;
}

void Engine::mark_useless_clauses() {
  std::vector<ClauseRef> idle;
  for (ClauseRef ref = 0; ref < arena_.end(); ref = arena_.next(ref)) {
    Clause clause = arena_[ref];
    const Lit first = clause.lits()[0];
    if (is_fixed(first) || is_fixed(clause.lits()[1])) {
      if (!is_reason(first, ref) || level_of(first) == 0) clause.mark_garbage();
    } else if (clause.glue() > lasting_glue && !is_reason(first, ref)) {
      if (clause.grace() == 0) {
        idle.push_back(ref);
      } else {
        clause.rate(clause.glue(), clause.grace() - 1);
      }
    }
  }
  std::ranges::sort(idle, {},
                    [&](ClauseRef ref) { return std::tuple(arena_[ref].glue(), arena_[ref].size(), ~ref); });
  for (const ClauseRef ref : std::span(idle).subspan(idle.size() / 4)) arena_[ref].mark_garbage();
}

void Engine::reduce() {
  mark_useless_clauses();
  for (std::vector<Link>& watches : watches_) {
    std::erase_if(watches, [](Link link) { return link.kind() == Kind::clause; });
  }
  arena_.compact([&](ClauseRef from, ClauseRef to) {
    const Lit first = arena_[to].lits()[0];
    if (is_reason(first, from)) assignments_[var_of(first)].reason = Link::to(Kind::clause, to, 0);
    watch(to);
  });
  learned_since_reduction_ = 0;
  // A reduction walks the whole problem, so a large one has them less often.
  reduction_interval_ = static_cast<std::int64_t>(interval * std::sqrt(++reductions_ + 4)) +
                        static_cast<std::int64_t>(watches_.size() / 128);
}

}  // namespace surmise::solve
