// Lexicographic optimisation, one priority at a time. Branch and bound closes in from above and cores
// from below; either can be far faster than the other, so both run. They take turns by the work they
// have done, which is the same on every run, or race on two threads.
#include <algorithm>
#include <atomic>

#include "solve/cores.hpp"
#include "solve/descent.hpp"
#include "solve/solve.hpp"
#include "solve/solver.hpp"
#include "solve/standings.hpp"

namespace surmise::solve {
namespace {

constexpr std::int64_t conflicts_per_turn = 200;
/// Work that the cores do alone: an easy problem is loaded once and never wakes a thread.
constexpr std::int64_t head_start = 200'000;
/// Work that raises the lower bound counts this many times less, so cores keep the turn while they come.
constexpr std::int64_t progress_discount = 8;

class Optimizer {
 public:
  Optimizer(const ground::Program& program, const OptimizeOptions& options, const base::Runtime& runtime)
      : program_(program),
        options_(options),
        runtime_(runtime),
        standings_(options),
        effort_(options.effort.value_or(no_conflict_limit)) {}

  Optimum run() {
    do {
      settle_priority();
    } while (standings_.settled() && standings_.next_priority());
    return {standings_.best(), standings_.settled()};
  }

 private:
  bool running() const { return !standings_.settled() && effort_ > 0; }

  Solver loaded_solver() const {
    Solver solver(runtime_.budget);
    solver.load(program_);
    if (const std::optional<Model>& best = standings_.best()) {
      for (std::size_t rank = 0; rank < standings_.rank(); ++rank) {
        solver.engine().add_at_most(solver.objective(rank), best->costs[rank]);
      }
      for (std::uint32_t atom = 0; atom < program_.atom_count; ++atom) {
        solver.prefer(ground::Literal(ground::Atom{atom}, !best->atoms[atom]));
      }
    }
    return solver;
  }

  /// Returns the work done.
  template <class Search>
  std::int64_t take_turn(Search& search, Solver& solver) {
    runtime_.budget.check();
    const std::int64_t conflicts = solver.conflicts();
    const std::int64_t work = solver.engine().work();
    search.step(std::min<std::int64_t>(conflicts_per_turn, effort_));
    effort_ -= std::max<std::int64_t>(1, solver.conflicts() - conflicts);
    return 1 + solver.engine().work() - work;
  }

  template <class Search>
  void race(Search& search, Solver& solver) {
    try {
      while (running()) take_turn(search, solver);
    } catch (...) {
      effort_ = 0;
      throw;
    }
  }

  void settle_priority() {
    Solver below = loaded_solver();
    CoreSearch cores(below, standings_);
    const std::int64_t alone = head_start + 20 * static_cast<std::int64_t>(program_.atom_count);
    while (running() && below.engine().work() < alone) take_turn(cores, below);
    if (!running()) return;

    Solver above = loaded_solver();
    Descent descent(above, standings_);
    if (options_.race && runtime_.workers.threads() > 1) {
      runtime_.workers.together(2,
                                [&](std::size_t i) { i == 0 ? race(descent, above) : race(cores, below); });
    }
    for (std::int64_t lead = below.engine().work(); running();) {
      if (lead > 0) {
        lead -= take_turn(descent, above);
      } else {
        const Weight lower = standings_.lower();
        const std::int64_t work = take_turn(cores, below);
        lead += standings_.lower() > lower ? work / progress_discount : work;
      }
    }
  }

  const ground::Program& program_;
  const OptimizeOptions& options_;
  const base::Runtime& runtime_;
  Standings standings_;
  std::atomic<std::int64_t> effort_;
};

}  // namespace

Optimum optimize(const ground::Program& program, const OptimizeOptions& options,
                 const base::Runtime& runtime) {
  return Optimizer(program, options, runtime).run();
}

}  // namespace surmise::solve
