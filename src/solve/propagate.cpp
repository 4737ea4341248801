// Unit propagation by two watched literals. A clause needs no attention while two of its literals
// are not false, so it is visited only when one of those two falls, and backtracking costs nothing.
// A binary clause lives in its watches alone. Loops, which cost the most, are checked last.
#include <algorithm>

#include "solve/engine.hpp"

namespace surmise::solve {

bool Engine::propagate_facts() {
  return_to_root();
  contradictory_ = contradictory_ || !propagate();
  return !contradictory_;
}

/// Returns false on a conflict, which it leaves in `conflict_`.
bool Engine::propagate() {
  do {
    while (propagated_ < trail_.size()) {
      if (!propagate_falsified(~trail_[propagated_++])) return false;
    }
    if (!loops_.propagate(*this)) return false;
  } while (propagated_ < trail_.size());
  return true;
}

bool Engine::propagate_falsified(Lit lit) {
  std::vector<Link>& watches = watches_[code(lit)];
  charge(1 + watches.size() / 8);
  const Value* const values = values_.data();
  const auto end = watches.end();
  auto next = watches.begin();
  auto kept = next;
  bool consistent = true;
  while (next != end) {
    const Link link = *kept++ = *next++;
    if (link.kind() == Kind::weight) {
      consistent = lose_term(link);
      if (!consistent) break;
      continue;
    }
    if (values[link.detail] == Value::yes) continue;
    if (link.kind() == Kind::binary) {
      if (values[link.detail] == Value::open) {
        assign(link.other(), Link::binary(lit));
        continue;
      }
      conflict_ = {lit, link.other()};
      consistent = false;
      break;
    }

    Clause clause = arena_[link.index()];
    const std::span<Lit> lits = clause.lits();
    const auto other = static_cast<Lit>(code(lits[0]) ^ code(lits[1]) ^ code(lit));
    kept[-1].detail = code(other);
    if (values[code(other)] == Value::yes) continue;

    // Resuming where the last search ended keeps a long clause from costing quadratic time.
    const std::uint32_t cursor = clause.cursor();
    std::uint32_t at = cursor;
    while (at < lits.size() && values[code(lits[at])] == Value::no) ++at;
    if (at == lits.size()) {
      for (at = 2; at < cursor && values[code(lits[at])] == Value::no;) ++at;
      if (at == cursor) at = 0;
    }
    lits[0] = other;
    if (at != 0) {
      clause.set_cursor(at);
      lits[1] = lits[at];
      lits[at] = lit;
      watches_[code(lits[1])].push_back(*--kept);
      continue;
    }
    lits[1] = lit;
    if (values[code(other)] == Value::open) {
      assign(other, link);
      continue;
    }
    conflict_.assign(lits.begin(), lits.end());
    reward(link);
    consistent = false;
    break;
  }
  watches.erase(kept, next);
  return consistent;
}

}  // namespace surmise::solve
