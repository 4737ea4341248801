// Plain enumeration stores nothing. The other questions forbid what each model has shown, and search again.
#include "solve/survey.hpp"

#include "solve/solver.hpp"

namespace surmise::solve {
namespace {

Solver bounded_solver(const ground::Program& program, std::span<const Weight> most,
                      const base::Budget& budget) {
  Solver solver(budget);
  solver.load(program);
  for (std::size_t rank = 0; rank < most.size(); ++rank)
    solver.engine().add_at_most(solver.objective(rank), most[rank]);
  return solver;
}

}  // namespace

bool Survey::models(const Visit& visit) const {
  Solver solver = bounded_solver(program_, most_, budget_);
  base::Ticker ticker(budget_);
  for (bool found = solver.solve() == Verdict::satisfiable; found; found = solver.engine().next_model()) {
    if (!visit(solver.model())) return solver.engine().is_last_model();
    ticker.tick(program_.atom_count);
  }
  return true;
}

bool Survey::projections(std::span<const ground::Literal> literals, const Visit& visit) const {
  Solver solver = bounded_solver(program_, most_, budget_);
  base::Ticker ticker(budget_);
  std::vector<ground::Literal> seen;
  while (solver.solve() == Verdict::satisfiable) {
    if (!visit(solver.model())) return literals.empty() || solver.engine().is_last_model();
    ticker.tick(program_.atom_count);
    seen.clear();
    for (const ground::Literal literal : literals) seen.push_back(solver.holds(literal) ? literal : ~literal);
    solver.add_nogood(seen);
  }
  return true;
}

/// A literal is decided once a model gives it the `sought` value.
bool Survey::consequences(std::span<const ground::Literal> literals, bool sought,
                          const VisitEstimate& visit) const {
  Solver solver = bounded_solver(program_, most_, budget_);
  base::Ticker ticker(budget_);
  Estimate estimate{std::vector<bool>(literals.size(), !sought)};
  std::vector<ground::Literal> unchanged;
  while (solver.solve() == Verdict::satisfiable) {
    ticker.tick(program_.atom_count);
    unchanged.clear();
    for (std::size_t i = 0; i < literals.size(); ++i) {
      if (solver.holds(literals[i]) == sought) estimate.holds[i] = sought;
      if (estimate.holds[i] != sought) unchanged.push_back(sought ? ~literals[i] : literals[i]);
    }
    estimate.undecided = unchanged.size();
    if (!visit(solver.model(), estimate)) return unchanged.empty() || solver.engine().is_last_model();
    solver.add_nogood(unchanged);
    // A model that decides many literals at once saves as many searches.
    for (const ground::Literal literal : unchanged) solver.prefer(~literal);
  }
  return true;
}

bool enumerate(const ground::Program& program, const base::Budget& budget,
               const std::function<bool(const Model&)>& visit) {
  return Survey(program, {}, budget).models(visit);
}

}  // namespace surmise::solve
