// Core-guided search. New costs wait until the old ones yield no more cores, which keeps cores small.
#include "solve/cores.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

namespace surmise::solve {

namespace {

constexpr std::int64_t shrink_conflicts = 100;
constexpr int shrink_failures = 32;

}  // namespace

CoreSearch::CoreSearch(Solver& solver, Standings& standings, Cores cores)
    : solver_(solver), engine_(solver.engine()), standings_(standings), shrinks_(cores == Cores::shrunk) {
  const Sum objective = solver.objective(standings.rank());
  lower_ = objective.constant;
  for (const Term& term : objective.terms) add_cost({term.lit, term.weight});
  standings_.raise_lower(lower_);
}

void CoreSearch::add_cost(Cost cost) {
  cost_of_[cost.lit] = static_cast<std::uint32_t>(costs_.size());
  costs_.push_back(cost);
  engine_.prefer(~cost.lit);
}

void CoreSearch::defer(std::span<const Lit> lits) {
  for (const Lit lit : lits) {
    if (const auto found = cost_of_.find(lit); found != cost_of_.end())
      costs_[found->second].is_deferred = true;
  }
  defers_ =
      std::ranges::any_of(costs_, [](const Cost& cost) { return cost.weight > 0 && !cost.is_deferred; });
}

void CoreSearch::step(std::int64_t conflict_limit) {
  const Verdict verdict = engine_.solve(assumptions(), conflict_limit);
  if (verdict == Verdict::undecided) return;
  if (verdict == Verdict::satisfiable) {
    standings_.offer(solver_.model());
    if (debts_.empty() && !std::exchange(defers_, false)) lower_threshold();
    settle_debts();
    return;
  }
  const std::vector<Lit> core = shrinks_ ? shrink(engine_.core()) : engine_.core();
  if (core.empty()) return standings_.raise_lower(standings_.upper());
  relax(core);
  standings_.raise_lower(lower_);
}

/// On the way, forbids for good each cost that would reach the ceiling alone.
std::vector<Lit> CoreSearch::assumptions() {
  const Weight ceiling = standings_.ceiling();
  std::vector<Lit> assumed;
  for (Cost& cost : costs_) {
    if (cost.weight > 0 && engine_.is_fixed(cost.lit)) relax({~cost.lit});
    if (cost.weight == 0 || engine_.is_fixed(~cost.lit)) continue;
    if (lower_ + cost.weight >= ceiling) {
      engine_.add_clause({~cost.lit});
    } else if (defers_ ? !cost.is_deferred : cost.weight >= threshold_) {
      assumed.push_back(~cost.lit);
    }
  }
  standings_.raise_lower(lower_);
  return assumed;
}

/// Takes in the heaviest cost that the model pays, and those above a quarter of its weight.
void CoreSearch::lower_threshold() {
  Weight heaviest = 0;
  for (const Cost& cost : costs_) {
    if (engine_.is_true(cost.lit)) heaviest = std::max(heaviest, cost.weight);
  }
  threshold_ = 1 + heaviest / 4;
}

/// Tries to do without each assumption in turn, and gives up on a core that keeps proving tight.
std::vector<Lit> CoreSearch::shrink(std::vector<Lit> core) {
  std::vector<Lit> needed;
  const auto weight = [&](Lit lit) { return costs_[cost_of_.at(~lit)].weight; };
  std::ranges::stable_sort(core, std::greater(), weight);
  for (int failures = 0; !core.empty() && needed.size() + core.size() > 1 && failures < shrink_failures;) {
    const Lit left_out = core.back();
    core.pop_back();
    std::vector<Lit> rest = needed;
    rest.insert(rest.end(), core.begin(), core.end());
    if (engine_.solve(rest, shrink_conflicts) != Verdict::unsatisfiable) {
      needed.push_back(left_out);
      ++failures;
      continue;
    }
    rest = engine_.core();
    std::ranges::sort(rest);
    const auto spared = [&](Lit lit) { return !std::ranges::binary_search(rest, lit); };
    std::erase_if(core, spared);
    std::erase_if(needed, spared);
  }
  core.insert(core.end(), needed.begin(), needed.end());
  return core;
}

void CoreSearch::relax(const std::vector<Lit>& core) {
  Weight step = std::numeric_limits<Weight>::max();
  for (const Lit lit : core) step = std::min(step, costs_[cost_of_.at(~lit)].weight);
  assert(!core.empty() && step > 0);
  lower_ += step;
  std::vector<Lit> paid;
  for (const Lit lit : core) {
    Cost& cost = costs_[cost_of_.at(~lit)];
    cost.weight -= step;
    paid.push_back(cost.lit);
    if (cost.core != none && cost.count < cores_[cost.core].lits.size()) {
      debts_.push_back({cost.core, cost.count + 1, step});
    }
  }
  engine_.add_clause(paid);
  if (paid.size() == 1) return;
  debts_.push_back({static_cast<std::uint32_t>(cores_.size()), 2, step});
  cores_.push_back({std::move(paid), {}});
}

void CoreSearch::settle_debts() {
  for (const Debt& debt : debts_) {
    Core& core = cores_[debt.core];
    if (core.costs.size() < debt.count - 1) {
      Sum sum;
      for (const Lit lit : core.lits) sum.terms.push_back({lit, 1});
      const Lit reached = engine_.add_variable();
      engine_.add_at_most(std::move(sum), debt.count - 1, ~reached);
      core.costs.push_back(static_cast<std::uint32_t>(costs_.size()));
      const auto is_deferred = [&](Lit lit) { return costs_[cost_of_.at(lit)].is_deferred; };
      add_cost({reached, 0, debt.core, debt.count, std::ranges::any_of(core.lits, is_deferred)});
    }
    costs_[core.costs[debt.count - 2]].weight += debt.weight;
  }
  debts_.clear();
}

}  // namespace surmise::solve
