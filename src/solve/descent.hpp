// Optimisation from above, by branch and bound: asks for a model that is cheaper than the best, until there
// is none.
#pragma once

#include <cstdint>
#include <utility>

#include "solve/solver.hpp"
#include "solve/standings.hpp"

namespace surmise::solve {

class Descent {
 public:
  Descent(Solver& solver, Standings& standings) : solver_(solver), standings_(standings) {
    Sum objective = solver.objective(standings.rank());
    for (const Term& term : objective.terms) solver.engine().prefer(~term.lit);
    solver.engine().set_objective(std::move(objective));
  }

  void step(std::int64_t conflict_limit) {
    const Weight upper = standings_.upper();
    solver_.engine().limit_objective(upper - 1);
    const Verdict verdict = solver_.solve({}, conflict_limit);
    if (verdict == Verdict::satisfiable) standings_.offer(solver_.model());
    if (verdict == Verdict::unsatisfiable) standings_.raise_lower(upper);
  }

 private:
  Solver& solver_;
  Standings& standings_;
};

}  // namespace surmise::solve
