// Each search has a solver and standings of its own, so that the two share nothing during a turn.
#include "solve/incremental.hpp"

#include <algorithm>
#include <array>
#include <limits>

#include "solve/cores.hpp"
#include "solve/descent.hpp"

namespace surmise::solve {
namespace {

constexpr std::int64_t conflicts_per_step = 100;
/// The work of a turn, a few milliseconds. A longer one wastes more after one search has finished.
constexpr std::int64_t work_per_turn = 100'000;
/// Loading an atom or a rule takes about so much work.
constexpr std::int64_t work_per_item = 10;

}  // namespace

template <class Search>
class IncrementalOptimizer::Lane {
 public:
  template <class... Options>
  Lane(const ground::Program& program, Weight below, const base::Budget& budget, Options... further)
      : solver(budget) {
    standings.reopen(below);
    solver.load(program);
    search = std::make_unique<Search>(solver, standings, further...);
  }

  /// Returns the work done.
  std::int64_t take_turn(std::int64_t quota, const base::Budget& budget) {
    std::int64_t work = 0;
    while (work < quota && !standings.settled()) {
      budget.check();
      const std::int64_t before = solver.engine().work();
      search->step(conflicts_per_step);
      work += 1 + solver.engine().work() - before;
    }
    return work;
  }

  void hear_from(const Standings& other) {
    if (const std::optional<Model>& best = other.best(); best && other.upper() < standings.upper())
      standings.offer(*best);
    standings.raise_lower(other.lower());
  }

  OptimizeOptions options;
  Solver solver;
  Standings standings{options};
  std::unique_ptr<Search> search;
};

struct IncrementalOptimizer::Lanes {
  Lane<CoreSearch> cores;
  std::optional<Lane<Descent>> descent{};
};

IncrementalOptimizer::IncrementalOptimizer(const ground::Program& program, const base::Runtime& runtime,
                                           std::span<const ground::Literal> deferred)
    : program_(program), runtime_(runtime), deferred_(deferred.begin(), deferred.end()) {}

IncrementalOptimizer::~IncrementalOptimizer() = default;

void IncrementalOptimizer::catch_up(Weight below) {
  const std::size_t size = program_.atom_count + program_.rules.size();
  if (std::exchange(costs_, program_.costs.size()) != program_.costs.size() || !lanes_) {
    lanes_.reset();
    lanes_.reset(new Lanes{{program_, below, runtime_.budget, Cores::as_found}});
    size_ = 0;
  }
  Standings& standings = lanes_->cores.standings;
  if (size != size_) {
    lanes_->descent.reset();
    lanes_->cores.solver.load(program_);
    std::vector<Lit> lits;
    lits.reserve(deferred_.size());
    for (const ground::Literal literal : deferred_) lits.push_back(lanes_->cores.solver.lit(literal));
    if (!lits.empty()) lanes_->cores.search->defer(lits);
    work_ += static_cast<std::int64_t>(size - std::exchange(size_, size)) * work_per_item;
    question_began_ = work_;
  } else if (standings.upper() < below) {
    return;  // The best model so far still stands.
  }
  standings.reopen(below);
  if (lanes_->descent) lanes_->descent->standings.reopen(below);
}

void IncrementalOptimizer::race(std::int64_t quota) {
  Lane<CoreSearch>& cores = lanes_->cores;
  std::optional<Lane<Descent>>& descent = lanes_->descent;
  const Weight upper = cores.standings.upper();
  std::array<std::int64_t, 2> work{};
  runtime_.workers.together(2, [&](std::size_t lane) {
    if (lane == 0) {
      work[0] = cores.take_turn(quota, runtime_.budget);
      return;
    }
    if (!descent) descent.emplace(program_, upper, runtime_.budget);
    work[1] = descent->take_turn(quota, runtime_.budget);
  });
  work_ += std::max(work[0], work[1]);
  if (!descent) return;
  cores.hear_from(descent->standings);
  descent->hear_from(cores.standings);
}

IncrementalOptimizer::Answer IncrementalOptimizer::search(std::optional<Weight> below, std::int64_t effort) {
  catch_up(below.value_or(std::numeric_limits<Weight>::max()));
  const Standings& standings = lanes_->cores.standings;
  const std::int64_t head_start = work_per_turn + static_cast<std::int64_t>(size_) * work_per_item;
  for (const std::int64_t start = work_; !standings.settled() && work_ - start < effort;) {
    const std::int64_t quota = std::min(effort, work_per_turn);
    if (work_ - question_began_ < head_start) {
      work_ += lanes_->cores.take_turn(quota, runtime_.budget);
    } else {
      race(quota);
    }
  }
  return {standings.best(), std::min(standings.lower(), standings.upper()), standings.settled()};
}

std::optional<Model> IncrementalOptimizer::find(std::span<const ground::Literal> assumptions) {
  Solver& solver = lanes_->cores.solver;
  if (solver.solve(assumptions, conflicts_per_step) != Verdict::satisfiable) return std::nullopt;
  return solver.model();
}

}  // namespace surmise::solve
