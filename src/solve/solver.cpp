// Between atoms and the engine's literals: the incremental solver.
#include "solve/solver.hpp"

#include <algorithm>

namespace surmise::solve {

void Solver::load(const ground::Program& program) {
  translate(program, translation_, engine_, *budget_);
  if (cost_count_ == program.costs.size()) return;
  for (const ground::Cost& cost : std::span(program.costs).subspan(cost_count_)) {
    objectives_[cost.priority].terms.push_back({translation_.lit(cost.literal), cost.weight});
  }
  cost_count_ = program.costs.size();
  for (auto& [priority, objective] : objectives_) objective.normalize();
}

void Solver::add_nogood(std::span<const ground::Literal> literals) {
  lits_.clear();
  for (const ground::Literal literal : literals) lits_.push_back(~translation_.lit(literal));
  engine_.add_clause(lits_);
}

Verdict Solver::solve(std::span<const ground::Literal> assumptions, std::int64_t conflict_limit) {
  lits_.clear();
  for (const ground::Literal literal : assumptions) lits_.push_back(translation_.lit(literal));
  const Verdict verdict = engine_.solve(lits_, conflict_limit);
  core_.clear();
  lits_ = engine_.core();
  std::ranges::sort(lits_);
  for (const ground::Literal literal : assumptions) {
    if (std::ranges::binary_search(lits_, translation_.lit(literal))) core_.push_back(literal);
  }
  return verdict;
}

Model Solver::model() const {
  Model model;
  model.atoms.resize(translation_.atoms.size());
  for (std::size_t atom = 0; atom < model.atoms.size(); ++atom) {
    if (engine_.is_true(translation_.atoms[atom])) model.atoms[atom] = true;
  }
  for (const auto& [priority, objective] : objectives_) {
    Weight cost = objective.constant;
    for (const Term& term : objective.terms) cost += engine_.is_true(term.lit) ? term.weight : 0;
    model.costs.push_back(cost);
  }
  return model;
}

Sum Solver::objective(std::size_t rank) const {
  if (rank >= objectives_.size()) return {};
  return std::next(objectives_.begin(), static_cast<std::ptrdiff_t>(rank))->second;
}

std::optional<Model> find_model(const ground::Program& program, const base::Budget& budget) {
  Solver solver(budget);
  solver.load(program);
  if (solver.solve() != Verdict::satisfiable) return std::nullopt;
  return solver.model();
}

}  // namespace surmise::solve
