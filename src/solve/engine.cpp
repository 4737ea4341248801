// Variables, clauses and the trail.
#include "solve/engine.hpp"

#include <algorithm>
#include <cassert>

namespace surmise::solve {

Engine::Engine(const base::Budget& budget)
    : ticker_(budget), loops_(budget), head_cycles_(budget), level_stamps_(1) {
  assign(add_variable(), {});
}

Lit Engine::add_variable() {
  ticker_.tick();
  const Lit lit = make_lit(static_cast<Var>(assignments_.size()));
  values_.insert(values_.end(), 2, Value::open);
  watches_.resize(values_.size());
  assignments_.emplace_back();
  phases_.push_back(~lit);
  targets_.push_back(~lit);
  marks_.push_back(Mark::none);
  order_.add_variable();
  return lit;
}

void Engine::add_clause(std::span<const Lit> lits) {
  return_to_root();
  charge(lits.size());
  clause_.clear();
  for (const Lit lit : lits) {
    if (is_true(lit)) return;
    if (is_open(lit)) clause_.push_back(lit);
  }
  std::ranges::sort(clause_);
  clause_.erase(std::unique(clause_.begin(), clause_.end()), clause_.end());
  if (std::ranges::adjacent_find(clause_, {}, var_of) != clause_.end()) return;
  if (clause_.empty()) {
    contradictory_ = true;
  } else if (clause_.size() == 1) {
    assign(clause_[0], {});
  } else {
    attach(clause_, 0);
  }
}

/// Returns the reason for the first literal, should the others be false.
Engine::Link Engine::attach(std::span<const Lit> lits, std::uint32_t glue) {
  if (lits.size() == 1) return Link::binary(Lit::falsity);
  if (lits.size() == 2) {
    watches_[code(lits[0])].push_back(Link::binary(lits[1]));
    watches_[code(lits[1])].push_back(Link::binary(lits[0]));
    return Link::binary(lits[1]);
  }
  // A long clause counts as several, which bounds the memory that they take between reductions.
  if (glue != 0) learned_since_reduction_ += 1 + std::ssize(lits) / 256;
  const ClauseRef ref = arena_.add(lits, glue);
  watch(ref);
  return Link::to(Kind::clause, ref, 0);
}

void Engine::watch(ClauseRef ref) {
  const std::span<const Lit> lits = arena_[ref].lits();
  watches_[code(lits[0])].push_back(Link::to(Kind::clause, ref, code(lits[1])));
  watches_[code(lits[1])].push_back(Link::to(Kind::clause, ref, code(lits[0])));
}

bool Engine::imply(Lit lit, std::span<const Lit> others) {
  assert(std::ranges::all_of(others, [&](Lit other) { return is_false(other); }));
  charge(others.size());
  clause_.assign(1, lit);
  clause_.insert(clause_.end(), others.begin(), others.end());
  if (is_false(lit)) {
    conflict_ = clause_;
    return false;
  }
  move_latest_to_second(clause_);
  assign(lit, attach(clause_, glue_of(others) + 1));
  return true;
}

void Engine::open_level(bool flipped) {
  levels_.push_back(
      {static_cast<std::uint32_t>(trail_.size()), static_cast<std::uint32_t>(weight_undo_.size()), flipped});
  if (level_stamps_.size() <= level()) level_stamps_.push_back(0);
}

void Engine::backtrack(std::uint32_t target) {
  if (target >= level()) return;
  const Level first_undone = levels_[target];
  for (const Lit lit : trail().subspan(first_undone.trail_size)) {
    values_[code(lit)] = values_[code(~lit)] = Value::open;
    phases_[var_of(lit)] = lit;
    order_.restore(var_of(lit));
  }
  trail_.resize(first_undone.trail_size);
  propagated_ = trail_.size();
  undo_weights(first_undone.undo_size);
  loops_.backtrack(target, trail_.size());
  levels_.resize(target);
  floor_ = std::min(floor_, target);
}

void Engine::return_to_root() {
  backtrack(0);
  target_size_ = 0;
}

}  // namespace surmise::solve
