// The solver on problems whose answers are known, and at its limits.
#include "solve/solve.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <random>

#include "solve/fixture.hpp"
#include "solve/solver.hpp"

namespace surmise::solve {
namespace {

Literal at_least(Program& program, Weight bound, const std::vector<Literal>& literals) {
  program.weight_rules.push_back({program.add_atom(), bound, {}});
  for (const Literal literal : literals) program.weight_rules.back().body.push_back({literal, 1});
  return Literal(program.weight_rules.back().head);
}

/// A table with one true cell in each row and at most one in each column.
std::vector<std::vector<Literal>> place_rooks(Program& program, int rows, int columns) {
  std::vector<std::vector<Literal>> cells(rows);
  std::vector<std::vector<Literal>> by_column(columns);
  for (auto& row : cells) {
    for (auto& column : by_column) column.push_back(row.emplace_back(guess(program)));
    forbid(program, {~at_least(program, 1, row)});
    forbid(program, {at_least(program, 2, row)});
  }
  for (const auto& column : by_column) forbid(program, {at_least(program, 2, column)});
  return cells;
}

/// Has a stable model exactly if the rooks cannot be placed, by saturation: `clash` brings about every atom,
/// and only a placement without a clash is a smaller model.
void refute_rooks(Program& program, int rows, int columns) {
  const Literal clash(program.add_atom());
  std::vector<std::vector<Literal>> by_column(columns);
  for (int row = 0; row < rows; ++row) {
    ground::Disjunction places;
    for (auto& column : by_column) {
      column.emplace_back(places.heads.emplace_back(program.add_atom()));
      program.add_rule(RuleKind::normal, column.back().atom(), {{clash}});
    }
    program.add_disjunction(places);
  }
  for (const auto& column : by_column) {
    program.add_rule(RuleKind::normal, clash.atom(), {{at_least(program, 2, column)}});
  }
  forbid(program, {~clash});
}

TEST_F(Solve, CountsTheWaysToPlaceTenQueens) {
  constexpr int size = 10;
  Program program;
  const auto cells = place_rooks(program, size, size);
  std::vector<std::vector<Literal>> diagonals(4 * size);
  for (int row = 0; row < size; ++row) {
    for (int column = 0; column < size; ++column) {
      diagonals[row + column].push_back(cells[row][column]);
      diagonals[3 * size + row - column].push_back(cells[row][column]);
    }
  }
  for (const auto& diagonal : diagonals) forbid(program, {at_least(program, 2, diagonal)});
  EXPECT_EQ(count_models(program), 724);
}

TEST_F(Solve, CountsHamiltonianCyclesThroughEitherKindOfRule) {
  constexpr int size = 8;
  for (const bool weighted : {false, true}) {
    Program program;
    const auto arcs = place_rooks(program, size, size);
    std::vector<Literal> reached;
    for (int node = 0; node < size; ++node) reached.emplace_back(program.add_atom());
    for (int to = 0; to < size; ++to) {
      program.add_rule(RuleKind::normal, reached[to].atom(), {{arcs[0][to]}});
      for (int from = 1; from < size; ++from) {
        if (weighted) {
          program.weight_rules.push_back({reached[to].atom(), 3, {{reached[from], 2}, {arcs[from][to], 1}}});
        } else {
          program.add_rule(RuleKind::normal, reached[to].atom(), {{reached[from], arcs[from][to]}});
        }
      }
      forbid(program, {~reached[to]});
    }
    EXPECT_EQ(count_models(program), 5040);
  }
}

TEST_F(Solve, FollowsLongChainsAndManyLoopsWithoutRecursion) {
  Program program;
  const Literal on = guess(program);
  Literal last = on;
  for (int i = 0; i < 50'000; ++i) {
    const Literal a(program.add_atom());
    const Literal b(program.add_atom());
    program.add_rule(RuleKind::normal, a.atom(), {{b}});
    program.add_rule(RuleKind::normal, b.atom(), {{a}});
    program.add_rule(RuleKind::normal, b.atom(), {{last}});
    last = a;
  }
  Solver solver(budget);
  solver.load(program);
  EXPECT_EQ(solver.solve({{last}}), Verdict::satisfiable);
  EXPECT_EQ(solver.solve({{last, ~on}}), Verdict::unsatisfiable);
  solver.add_nogood({{on}});
  EXPECT_EQ(solver.solve({{last}}), Verdict::unsatisfiable);
  EXPECT_EQ(solver.solve(), Verdict::satisfiable);
}

TEST_F(Solve, RefutesPigeonsAcrossConflictLimits) {
  Program program;
  place_rooks(program, 9, 8);
  Solver solver(budget);
  solver.load(program);
  EXPECT_EQ(solver.solve({}, 10), Verdict::undecided);
  EXPECT_EQ(solver.solve(), Verdict::unsatisfiable);
}

/// Hard enough that both searches take part. Dynamic programming knows the answer.
TEST_F(Solve, SolvesKnapsacksByTurnsAndByRacing) {
  for (int seed = 0; seed < 4; ++seed) {
    Generator generator(seed);
    constexpr int capacity = 300;
    Program program;
    ground::WeightRule too_heavy{program.add_atom(), capacity + 1, {}};
    std::vector<std::vector<Weight>> least(capacity + 1, {0, 0});
    for (int item = 0; item < 20; ++item) {
      const int weight = 10 + generator.below(50);
      const int worth = weight + generator.below(10);
      too_heavy.body.push_back({guess(program), weight});
      program.costs.push_back({too_heavy.body.back().literal, -worth, 1});
      program.costs.push_back({too_heavy.body.back().literal, item, 0});
      for (int room = capacity; room >= weight; --room) {
        const std::vector<Weight>& rest = least[room - weight];
        least[room] = std::min(least[room], {rest[0] - worth, rest[1] + item});
      }
    }
    program.weight_rules.push_back(too_heavy);
    forbid(program, {Literal(too_heavy.head)});
    const Optimum optimum = optimize(program, {.race = seed % 2 == 1}, runtime);
    ASSERT_TRUE(optimum.proved);
    EXPECT_EQ(optimum.best->costs, least[capacity]);
    const Optimum rough = optimize(program, {.effort = 20}, runtime);
    EXPECT_FALSE(rough.proved);
    EXPECT_TRUE(rough.best.has_value());
  }
}

TEST_F(Solve, ProvesAModelMinimalBySearch) {
  for (const int columns : {5, 6}) {
    Program program;
    refute_rooks(program, 6, columns);
    EXPECT_EQ(count_models(program), columns < 6 ? 1 : 0);
  }
}

/// Each item is in a head cycle that makes a model stable only if the item is paid for or a neighbour is.
/// So the optimum is a least dominating set of a ring, and the search is long enough for both strategies.
TEST_F(Solve, OptimisesOverHeadCyclesByTurnsAndByRacing) {
  constexpr int size = 90;
  Program program;
  std::vector<Literal> paid;
  for (int i = 0; i < size; ++i) program.costs.push_back({paid.emplace_back(guess(program)), 1});
  for (int i = 0; i < size; ++i) {
    const Literal left(program.add_atom());
    const Literal right(program.add_atom());
    program.add_disjunction({{left.atom(), right.atom()}, {}});
    program.add_rule(RuleKind::normal, left.atom(), {{right}});
    for (int step = 0; step < 3; ++step) {
      program.add_rule(RuleKind::normal, right.atom(), {{left, paid[(i + step) % size]}});
    }
    // This rule lets the source pointers pass a model that is not minimal.
    program.add_rule(RuleKind::normal, right.atom(), {{left, right}});
    forbid(program, {~right});
  }
  for (const bool race : {false, true}) {
    const Optimum optimum = optimize(program, {.race = race}, runtime);
    ASSERT_TRUE(optimum.proved && optimum.best);
    EXPECT_EQ(optimum.best->costs, std::vector<Weight>{size / 3});
  }
}

TEST_F(Solve, StopsWhenCancelledInAMinimalityCheck) {
  Program program;
  refute_rooks(program, 20, 19);
  std::atomic<bool> cancel = false;
  const base::Budget cancellable(0, 0, &cancel);
  Solver solver(cancellable);
  solver.load(program);
  cancel = true;
  EXPECT_THROW(solver.solve(), base::Interrupted);
}

TEST_F(Solve, AProgramWithoutAtomsHasOneModelOrNone) {
  Program program;
  EXPECT_EQ(count_models(program), 1);
  forbid(program, {});
  EXPECT_FALSE(find_model(program, budget));
}

TEST_F(Solve, StopsWhenCancelled) {
  Program program;
  place_rooks(program, 20, 19);
  std::atomic<bool> cancel = false;
  const base::Budget cancellable(0, 0, &cancel);
  Solver solver(cancellable);
  solver.load(program);
  cancel = true;
  EXPECT_THROW(solver.solve(), base::Interrupted);
}

TEST_F(Solve, RefusesWeightsThatCouldOverflow) {
  Program program;
  for (int i = 0; i < 3; ++i) program.costs.push_back({guess(program), Weight{1} << 62});
  EXPECT_THROW(optimize(program, {}, runtime), base::InputError);
}

}  // namespace
}  // namespace surmise::solve
