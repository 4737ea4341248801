// The solver against the definition of a stable model, on random programs.
#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>
#include <map>
#include <random>

#include "solve/fixture.hpp"
#include "solve/incremental.hpp"
#include "solve/solver.hpp"

namespace surmise::solve {
namespace {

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

}  // namespace
}  // namespace surmise::solve
