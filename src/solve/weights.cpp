// Weight constraints, propagated by counting. Each keeps the weight that it may still lose; a literal
// heavier than that must be true. Reasons are worked out only when conflict analysis asks for them.
#include <algorithm>
#include <cassert>

#include "solve/engine.hpp"

namespace surmise::solve {
namespace {

constexpr std::size_t most_terms_as_pairs = 6;

void sort_heaviest_first(std::vector<Term>& terms) {
  std::ranges::sort(terms, [](const Term& a, const Term& b) {
    return a.weight != b.weight ? a.weight > b.weight : a.lit < b.lit;
  });
}

void negate(Sum& sum) {
  for (Term& term : sum.terms) term.weight = -term.weight;
  sum.constant = -sum.constant;
}

}  // namespace

void Engine::add_at_least(Sum sum, Weight bound, Lit condition) {
  return_to_root();
  if (is_false(condition)) return;
  charge(sum.terms.size());
  for (Term& term : sum.terms) {
    if (!is_open(term.lit)) term.lit = is_true(term.lit) ? Lit::truth : Lit::falsity;
    if (var_of(term.lit) == var_of(condition) && is_open(condition)) {
      term.lit = term.lit == condition ? Lit::truth : Lit::falsity;
    }
  }
  const Weight most = sum.normalize();
  if (bound <= sum.constant) return;
  if (bound > sum.constant + most) return add_clause({~condition});

  const Weight needed = bound - sum.constant;
  if (is_open(condition)) sum.terms.push_back({~condition, needed});
  Weight allowance = -needed;
  for (Term& term : sum.terms) {
    term.weight = std::min(term.weight, needed);
    allowance += term.weight;
  }
  sort_heaviest_first(sum.terms);
  if (!add_as_clauses(sum.terms, allowance)) add_weight_constraint(std::move(sum.terms), allowance);
}

void Engine::add_at_most(Sum sum, Weight bound, Lit condition) {
  sum.normalize();
  negate(sum);
  add_at_least(std::move(sum), -bound, condition);
}

/// Clauses propagate faster, so they stand in wherever about as many as there are terms will do.
bool Engine::add_as_clauses(std::span<const Term> terms, Weight allowance) {
  Weight total = 0;
  for (const Term& term : terms) total += term.weight;
  const Weight heaviest = terms.front().weight;
  const Weight lightest = terms.back().weight;
  if (total - lightest <= allowance) {
    std::vector<Lit> lits;
    lits.reserve(terms.size());
    for (const Term& term : terms) lits.push_back(term.lit);
    add_clause(lits);
    return true;
  }
  if (heaviest > allowance) return false;
  if (total - heaviest <= allowance && heaviest + lightest > allowance) {
    for (const Term& term : terms.subspan(1)) add_clause({terms.front().lit, term.lit});
    return true;
  }
  if (terms.size() > most_terms_as_pairs || 2 * lightest <= allowance) return false;
  for (std::size_t i = 0; i < terms.size(); ++i) {
    for (const Term& term : terms.first(i)) add_clause({terms[i].lit, term.lit});
  }
  return true;
}

/// Precondition: the search is at the root, and the literals are open.
void Engine::add_weight_constraint(std::vector<Term> terms, Weight allowance) {
  assert(level() == 0 && allowance >= 0);
  const auto index = static_cast<std::uint32_t>(weights_.size());
  for (std::uint32_t i = 0; i < terms.size(); ++i) {
    watches_[code(terms[i].lit)].push_back(Link::to(Kind::weight, index, i));
  }
  weights_.push_back({std::move(terms), {}, allowance, allowance});
  force_heavy_terms(index);
}

void Engine::set_objective(Sum sum) {
  return_to_root();
  for (Term& term : sum.terms) {
    if (!is_open(term.lit)) term.lit = is_true(term.lit) ? Lit::truth : Lit::falsity;
  }
  const Weight total = sum.normalize();
  for (Term& term : sum.terms) term.lit = ~term.lit;
  sort_heaviest_first(sum.terms);
  objective_ = static_cast<std::uint32_t>(weights_.size());
  objective_constant_ = sum.constant;
  add_weight_constraint(std::move(sum.terms), total);
}

void Engine::limit_objective(Weight bound) {
  return_to_root();
  WeightConstraint& objective = weights_[objective_];
  if (bound >= objective_constant_ + objective.allowance) return;
  if (bound < objective_constant_ + (objective.allowance - objective.slack)) {
    contradictory_ = true;
    return;
  }
  objective.slack -= objective.allowance - (bound - objective_constant_);
  objective.allowance = bound - objective_constant_;
  force_heavy_terms(objective_);
}

bool Engine::lose_term(Link link) {
  WeightConstraint& constraint = weights_[link.index()];
  const Term term = constraint.terms[link.detail];
  if (term.weight > constraint.slack) {
    explain_weight(constraint, constraint.allowance - term.weight, conflict_);
    conflict_.push_back(term.lit);
    return false;
  }
  weight_undo_.push_back({link.index(), constraint.settled});
  constraint.lost.push_back(term);
  constraint.slack -= term.weight;
  force_heavy_terms(link.index());
  return true;
}

/// A heavy term that is false but not yet counted raises its conflict when its turn comes.
void Engine::force_heavy_terms(std::uint32_t index) {
  WeightConstraint& constraint = weights_[index];
  std::uint32_t at = constraint.settled;
  for (; at < constraint.terms.size() && constraint.terms[at].weight > constraint.slack; ++at) {
    const Lit lit = constraint.terms[at].lit;
    if (is_open(lit)) assign(lit, Link::to(Kind::weight, index, at));
  }
  constraint.settled = at;
}

/// Finds early lost terms that together weigh more than `limit`, leaving out those it can spare.
void Engine::explain_weight(const WeightConstraint& constraint, Weight limit, std::vector<Lit>& out) const {
  std::size_t count = 0;
  Weight excess = -limit - 1;
  while (excess < 0) excess += constraint.lost[count++].weight;
  out.clear();
  while (count-- > 0) {
    const Term& term = constraint.lost[count];
    if (level_of(term.lit) == 0) break;
    if (term.weight <= excess) {
      excess -= term.weight;
    } else {
      out.push_back(term.lit);
    }
  }
}

void Engine::undo_weights(std::size_t undo_size) {
  for (; weight_undo_.size() > undo_size; weight_undo_.pop_back()) {
    WeightConstraint& constraint = weights_[weight_undo_.back().constraint];
    constraint.settled = weight_undo_.back().settled;
    constraint.slack += constraint.lost.back().weight;
    constraint.lost.pop_back();
    assert(constraint.slack <= constraint.allowance);
  }
}

}  // namespace surmise::solve
