// The main loop, with assumptions and enumeration. All assumptions share the first decision level.
// Enumeration flips the last decision and never jumps back over a flipped one, so it stores nothing
// about the models that it has seen.
#include <algorithm>
#include <cassert>

#include "solve/engine.hpp"

namespace surmise::solve {

Verdict Engine::solve(std::span<const Lit> assumptions, std::int64_t conflict_limit) {
  return_to_root();
  core_.clear();
  return contradictory_ ? Verdict::unsatisfiable : search(assumptions, conflict_limit);
}

bool Engine::next_model() {
  assert(trail_.size() == assignments_.size());
  return flip_last_decision() && search({}, no_conflict_limit) == Verdict::satisfiable;
}

bool Engine::is_last_model() const {
  return std::ranges::all_of(levels_, &Level::flipped);
}

Verdict Engine::search(std::span<const Lit> assumptions, std::int64_t conflict_limit) {
  const std::int64_t start = conflicts_;
  while (true) {
    if (!propagate()) {
      if (!resolve_conflict(!assumptions.empty())) return Verdict::unsatisfiable;
    } else if (level() == 0 && !assumptions.empty()) {
      if (!assume(assumptions)) return Verdict::unsatisfiable;
    } else if (trail_.size() == assignments_.size()) {
      if (head_cycles_.check(*this, conflict_)) return Verdict::satisfiable;
      if (!resolve_conflict(!assumptions.empty())) return Verdict::unsatisfiable;
    } else if (conflicts_ - start >= conflict_limit) {
      return Verdict::undecided;
    } else if (restarts_.due()) {
      restart();
    } else if (reduction_due()) {
      reduce();
    } else {
      decide();
    }
  }
}

bool Engine::assume(std::span<const Lit> assumptions) {
  open_level();
  floor_ = 1;
  for (const Lit lit : assumptions) {
    if (is_true(lit)) continue;
    if (is_false(lit)) {
      core_ = {lit};
      conflict_ = {lit};
    } else {
      assign(lit, {});
      if (propagate()) continue;
    }
    ++conflicts_;
    extract_core();
    return false;
  }
  return true;
}

/// Returns false if no model is left.
bool Engine::resolve_conflict(bool assuming) {
  assert(std::ranges::all_of(conflict_, [&](Lit lit) { return is_false(lit); }));
  ++conflicts_;
  std::uint32_t latest = 0;
  for (const Lit lit : conflict_) latest = std::max(latest, level_of(lit));
  backtrack(latest);
  if (level() > floor_) {
    if (restarts_.stable()) remember_target();
    learn();
    return true;
  }
  if (level() == 0) {
    contradictory_ = true;
    return false;
  }
  if (!assuming) return flip_last_decision();
  extract_core();
  return false;
}

bool Engine::flip_last_decision() {
  std::uint32_t last = level();
  while (last > 0 && levels_[last - 1].flipped) --last;
  if (last == 0) return false;
  const Lit decision = trail_[levels_[last - 1].trail_size];
  backtrack(last - 1);
  open_level(true);
  floor_ = level();
  assign(~decision, {});
  return true;
}

void Engine::restart() {
  restarts_.restart();
  backtrack(floor_);
  target_size_ = 0;
}

/// The stable search steers back to the longest assignment that had no conflict, and tries to extend it.
void Engine::remember_target() {
  const std::size_t size = levels_.back().trail_size;
  if (size <= target_size_) return;
  target_size_ = size;
  for (const Lit lit : trail().first(size)) targets_[var_of(lit)] = lit;
}

/// Precondition: a variable is open.
void Engine::decide() {
  assert(propagated_ == trail_.size() && trail_.size() < assignments_.size());
  Var var = order_.pop();
  while (!is_open(make_lit(var))) var = order_.pop();
  open_level();
  assign(restarts_.stable() ? targets_[var] : phases_[var], {});
}

}  // namespace surmise::solve
