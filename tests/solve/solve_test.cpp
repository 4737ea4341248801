// The solver against the definition of a stable model, and on problems whose answers are known.
#include "solve/solve.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>
#include <map>
#include <random>

#include "solve/incremental.hpp"
#include "solve/solver.hpp"

namespace surmise::solve {
namespace {

using ground::Atom;
using ground::Literal;
using ground::Program;
using ground::RuleKind;
using AtomSet = std::uint32_t;

/// SURMISE_TRIALS lengthens the random tests.
int trials(int usual) {
  const char* given = std::getenv("SURMISE_TRIALS");
  return given != nullptr ? std::atoi(given) : usual;
}

bool holds(AtomSet set, Literal literal) {
  return ((set >> static_cast<int>(literal.atom()) & 1) != 0) != literal.negated();
}

AtomSet as_set(const Model& model) {
  AtomSet set = 0;
  for (std::size_t atom = 0; atom < model.atoms.size(); ++atom) set |= model.atoms[atom] ? 1U << atom : 0;
  return set;
}

/// Whether `set` is a model of the program's reduct by `guess`.
bool satisfies_reduct(const Program& program, AtomSet guess, AtomSet set) {
  const auto met = [&](Literal literal) { return holds(literal.negated() ? guess : set, literal); };
  const auto has = [&](Atom atom) { return holds(set, Literal(atom)); };
  for (const ground::Rule& rule : program.rules) {
    if (!std::ranges::all_of(program.body(rule), met)) continue;
    if (rule.kind == RuleKind::constraint) return false;
    if (!has(rule.head) && (rule.kind == RuleKind::normal || holds(guess, Literal(rule.head)))) return false;
  }
  for (const ground::WeightRule& rule : program.weight_rules) {
    Weight sum = 0;
    for (const auto& [literal, weight] : rule.body) sum += met(literal) ? weight : 0;
    if (sum >= rule.bound && !has(rule.head)) return false;
  }
  return std::ranges::all_of(program.disjunctions, [&](const ground::Disjunction& rule) {
    return !std::ranges::all_of(rule.body, met) || std::ranges::any_of(rule.heads, has);
  });
}

/// Whether `guess` is a minimal model of the program's reduct by it.
bool is_stable(const Program& program, AtomSet guess) {
  if (!satisfies_reduct(program, guess, guess)) return false;
  for (AtomSet subset = guess; subset != 0;) {
    subset = (subset - 1) & guess;
    if (satisfies_reduct(program, guess, subset)) return false;
  }
  return true;
}

std::vector<AtomSet> stable_models(const Program& program) {
  std::vector<AtomSet> models;
  for (AtomSet guess = 0; guess < 1U << program.atom_count; ++guess) {
    if (is_stable(program, guess)) models.push_back(guess);
  }
  return models;
}

class Generator {
 public:
  explicit Generator(int seed) : random_(seed) {}

  int below(int bound) { return static_cast<int>(random_() % bound); }
  Literal literal(const Program& program, int negative_percent = 50) {
    return Literal(static_cast<Atom>(below(program.atom_count)), below(100) < negative_percent);
  }

  /// Appends atoms and rules for them.
  void extend(Program& program, int atoms) {
    const int first = program.atom_count;
    program.atom_count += atoms;
    const int negative_percent = 10 + below(40);
    for (int count = atoms + below(2 * atoms); count > 0; --count) {
      const auto head = static_cast<Atom>(first + below(atoms));
      const int kind = below(20);
      std::vector<Literal> body(kind < 4 ? below(2) : kind < 7 ? 1 + below(8) : 1 + below(3));
      for (Literal& slot : body) slot = literal(program, negative_percent);
      if (kind < 4 || kind >= 7) {
        program.add_rule(kind <= 7 && below(9) != 0 ? RuleKind::choice
                         : kind == 8                ? RuleKind::constraint
                                                    : RuleKind::normal,
                         head, body);
        continue;
      }
      const int heaviest = 1 + below(4);
      program.weight_rules.push_back({head, below(2 + static_cast<int>(body.size()) * heaviest / 2), {}});
      for (const Literal input : body)
        program.weight_rules.back().body.push_back({input, 1 + below(heaviest)});
    }
    if (atoms == 1 || below(2) == 0) return;
    for (int count = 1 + below(3); count > 0; --count) add_disjunction(program, first);
  }

 private:
  /// Most of its heads derive the next one, so head cycles are frequent.
  void add_disjunction(Program& program, int first) {
    const int atoms = static_cast<int>(program.atom_count) - first;
    const int start = below(atoms);
    ground::Disjunction rule;
    for (int i = std::min(atoms, 2 + below(2)); i > 0; --i) {
      rule.heads.push_back(static_cast<Atom>(first + (start + i) % atoms));
    }
    if (below(2) == 0) rule.body.push_back(literal(program));
    for (std::size_t i = 0; i < rule.heads.size(); ++i) {
      std::vector<Literal> body{Literal(rule.heads[(i + 1) % rule.heads.size()])};
      if (below(2) == 0) body.push_back(literal(program, 20));
      if (below(6) != 0) program.add_rule(RuleKind::normal, rule.heads[i], body);
    }
    program.add_disjunction(rule);
  }

  std::mt19937 random_;
};

std::vector<Weight> costs_of(const Program& program, AtomSet model) {
  std::map<int, Weight, std::greater<>> sums;
  for (const auto& cost : program.costs) sums[cost.priority] += holds(model, cost.literal) ? cost.weight : 0;
  std::vector<Weight> costs;
  for (const auto& [priority, sum] : sums) costs.push_back(sum);
  return costs;
}

Literal guess(Program& program) {
  const Atom atom = program.add_atom();
  program.add_rule(RuleKind::choice, atom, {});
  return Literal(atom);
}

void forbid(Program& program, const std::vector<Literal>& body) {
  program.add_rule(RuleKind::constraint, {}, body);
}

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

class Solve : public testing::Test {
 protected:
  int count_models(const Program& program) {
    int count = 0;
    EXPECT_TRUE(enumerate(program, budget, [&](const Model&) { return ++count > 0; }));
    return count;
  }

  base::Budget budget;
  base::Workers workers{2};
  base::Warnings warnings;
  base::Runtime runtime{budget, workers, warnings};
};

TEST_F(Solve, EnumeratesExactlyTheStableModels) {
  for (int seed = 0; seed < trials(1500); ++seed) {
    Program program;
    Generator(seed).extend(program, 1 + seed % 9);
    std::vector<AtomSet> found;
    enumerate(program, budget, [&](const Model& model) {
      found.push_back(as_set(model));
      return true;
    });
    std::ranges::sort(found);
    ASSERT_EQ(found, stable_models(program)) << "seed " << seed;
    const bool exhausted = enumerate(program, budget, [](const Model&) { return false; });
    ASSERT_TRUE(!exhausted || found.size() <= 1) << "seed " << seed;
  }
}

TEST_F(Solve, AnswersUnderAssumptionsAsTheProgramGrows) {
  for (int seed = 0; seed < trials(500); ++seed) {
    SCOPED_TRACE(seed);
    Generator generator(seed);
    Program program;
    Solver solver(budget);
    for (int part = 0; part < 3; ++part) {
      generator.extend(program, 1 + generator.below(4));
      solver.load(program);
      const std::vector<AtomSet> models = stable_models(program);
      const auto possible = [&](std::span<const Literal> literals) {
        return std::ranges::any_of(models, [&](AtomSet model) {
          return std::ranges::all_of(literals, [&](Literal literal) { return holds(model, literal); });
        });
      };
      for (int question = 0; question < 6; ++question) {
        std::vector<Literal> assumed(generator.below(5));
        for (Literal& literal : assumed) literal = generator.literal(program);
        ASSERT_EQ(solver.solve(assumed) == Verdict::satisfiable, possible(assumed));
        if (possible(assumed)) {
          ASSERT_TRUE(is_stable(program, as_set(solver.model())));
          for (const Literal literal : assumed) ASSERT_TRUE(solver.holds(literal));
        } else {
          ASSERT_FALSE(possible(solver.core()));
        }
      }
    }
  }
}

// Each answer is ruled out by a random constraint or is accepted, as the learner does with its hypotheses.
TEST_F(Solve, FindsTheOptimumOfAProgramThatKeepsGrowing) {
  for (int seed = 0; seed < trials(300); ++seed) {
    SCOPED_TRACE(seed);
    Generator generator(seed);
    Program program;
    for (int i = 3 + generator.below(4); i > 0; --i)
      program.costs.push_back({guess(program), 1 + generator.below(6)});
    IncrementalOptimizer optimizer(program, runtime);
    std::optional<Weight> below;
    for (int round = 0; round < 8; ++round) {
      std::optional<Weight> least;
      for (const AtomSet model : stable_models(program)) {
        const Weight cost = costs_of(program, model).front();
        if (cost < least.value_or(below.value_or(cost + 1))) least = cost;
      }
      IncrementalOptimizer::Answer answer;
      while (!answer.proved) {
        answer = optimizer.search(below, 1 + generator.below(40));
        ASSERT_LE(answer.lower, least.value_or(answer.lower));
      }
      ASSERT_EQ(answer.best.has_value(), least.has_value());
      if (!least) break;
      ASSERT_TRUE(is_stable(program, as_set(*answer.best)));
      ASSERT_EQ(answer.best->costs.front(), *least);
      if (round > 3 && generator.below(3) == 0)
        below = std::min(below.value_or(INT32_MAX), *least + generator.below(9));
      if (round == 1) generator.extend(program, 2);
      if (round == 2) program.costs.push_back({generator.literal(program), 2});
      forbid(program, {generator.literal(program, 80), generator.literal(program, 80)});
    }
  }
}

TEST_F(Solve, FindsTheLexicographicOptimum) {
  for (int seed = 0; seed < trials(1000); ++seed) {
    SCOPED_TRACE(seed);
    Generator generator(seed);
    Program program;
    for (int i = generator.below(6); i > 0; --i) guess(program);
    generator.extend(program, 1 + generator.below(4));
    for (int i = generator.below(16); i > 0; --i) {
      program.costs.push_back(
          {generator.literal(program), generator.below(12) - 3, generator.below(1 + seed % 3)});
    }
    OptimizeOptions options;
    if (seed % 4 == 0) options.below = generator.below(12);
    std::optional<std::vector<Weight>> least;
    for (const AtomSet model : stable_models(program)) {
      const std::vector<Weight> costs = costs_of(program, model);
      if (options.below && (costs.empty() ? 0 : costs[0]) >= *options.below) continue;
      if (!least || costs < *least) least = costs;
    }
    options.on_lower_bound = [&](Weight bound) {
      EXPECT_TRUE(!least || least->empty() || bound <= (*least)[0]);
    };
    const Optimum optimum = optimize(program, options, runtime);
    ASSERT_TRUE(optimum.proved);
    ASSERT_EQ(optimum.best.has_value(), least.has_value());
    if (!least) continue;
    ASSERT_TRUE(is_stable(program, as_set(*optimum.best)));
    ASSERT_EQ(costs_of(program, as_set(*optimum.best)), *least);
    ASSERT_EQ(optimum.best->costs, *least);
  }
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
