// Selection against brute force, and its two exact searches against each other.
#include "learn/select/select.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>
#include <numeric>
#include <random>

#include "learn/select/merge.hpp"

namespace surmise::learn::select {
namespace {

enum class Shape { cover, soft_cover, examples, nested };

/// A random problem, and what it refers to.
struct Sample {
  Sample(int seed, Shape shape, int candidates, int points, int percent) : random(seed), derives(candidates) {
    problem.circuit = &circuit;
    problem.point_count = points;
    for (std::vector<Point>& list : derives) {
      for (int point = 0; point < points; ++point) {
        if (below(100) < percent) list.push_back(point);
      }
      problem.candidates.push_back(
          {below(20) == 0 && candidates < 20 ? 0 : 2 + below(6), list, below(4) != 0});
    }
    for (int i = 0; i < points; ++i) {
      const bool hard = shape == Shape::cover || below(8) == 0;
      goals.push_back({gate(shape, 3), hard ? 0 : 1 + below(9)});
    }
    problem.goals = goals;
  }

  int below(std::size_t bound) { return static_cast<int>(random() % bound); }

  Gate gate(Shape shape, int depth) {
    const bool monotone = shape == Shape::cover || shape == Shape::soft_cover;
    if (depth == 0 || below(3) == 0)
      return circuit.derived(below(problem.point_count), monotone || below(3) != 0);
    std::vector<Gate> inputs(1 + below(3));
    for (Gate& input : inputs) input = gate(shape, shape == Shape::nested ? depth - 1 : 0);
    return shape != Shape::examples && below(2) == 0 ? circuit.any(inputs) : circuit.all(inputs);
  }

  /// Nothing if the selection breaks a hard goal or a limit.
  std::optional<std::int64_t> score(const std::vector<std::size_t>& chosen) const {
    std::int64_t total = 0;
    std::int64_t counted = 0;
    std::vector<bool> derived(problem.point_count);
    for (const std::size_t i : chosen) {
      total += problem.candidates[i].cost;
      counted += problem.candidates[i].counted;
      for (const Point point : derives[i]) derived[point] = true;
    }
    if (total > problem.max_cost || counted > problem.max_counted) return std::nullopt;
    const std::vector<bool> values = circuit.evaluate(derived);
    for (const Goal& goal : goals) {
      if (values[static_cast<std::size_t>(goal.gate)]) continue;
      if (goal.penalty == 0) return std::nullopt;
      total += goal.penalty;
    }
    return total;
  }

  std::int64_t least_score() const {
    std::int64_t least = problem.below;
    for (unsigned set = 0; set < 1U << derives.size(); ++set) {
      std::vector<std::size_t> chosen;
      for (std::size_t i = 0; i < derives.size(); ++i) {
        if ((set >> i & 1) != 0) chosen.push_back(i);
      }
      least = std::min(least, score(chosen).value_or(least));
    }
    return least;
  }

  std::mt19937 random;
  std::vector<std::vector<Point>> derives;
  Circuit circuit;
  std::vector<Goal> goals;
  SelectionProblem problem;
};

class Select : public testing::Test {
 protected:
  /// SURMISE_TRIALS lengthens the random tests.
  static int trials(int usual) {
    const char* given = std::getenv("SURMISE_TRIALS");
    return given != nullptr ? std::atoi(given) : usual;
  }

  Control control;
  base::Budget budget;
  base::Workers one{1};
  base::Workers two{2};
  base::Warnings warnings;
  base::Runtime runtime{budget, one, warnings};
};

TEST_F(Select, ReachesTheOptimumOfBruteForce) {
  for (int seed = 0; seed < trials(1000); ++seed) {
    SCOPED_TRACE(seed);
    Sample sample(seed, static_cast<Shape>(seed % 4), seed % 9, 1 + seed % 13, 20 + seed % 31);
    if (sample.below(4) == 0) sample.problem.below = sample.below(30);
    if (sample.below(4) == 0) sample.problem.max_cost = sample.below(15);
    if (sample.below(4) == 0) sample.problem.max_counted = sample.below(4);
    std::int64_t heard = sample.problem.below;
    const SelectionOutcome outcome =
        best_selection(sample.problem, control, runtime, [&](const Selection& selection) {
          EXPECT_EQ(sample.score(selection.chosen), selection.score);
          EXPECT_LT(selection.score, heard);
          heard = selection.score;
        });
    ASSERT_TRUE(outcome.proved);
    ASSERT_EQ(heard, sample.least_score());
    ASSERT_EQ(outcome.best ? outcome.best->score : sample.problem.below, heard);
  }
}

TEST_F(Select, AgreesWithTheSolverOnTheUnreducedProblem) {
  for (int seed = 0; seed < trials(4000) / 20; ++seed) {
    SCOPED_TRACE(seed);
    Sample sample(seed, static_cast<Shape>(seed % 4), 40, 30 + seed % 50, 10 + seed % 11);
    if (sample.below(3) == 0) sample.problem.max_cost = 20 + sample.below(20);
    if (sample.below(3) == 0) sample.problem.max_counted = 2 + sample.below(5);
    std::vector<std::uint32_t> all;
    for (std::uint32_t i = 0; i < sample.derives.size(); ++i) all.push_back(i);
    const Instance instance = merge(sample.problem, all, control, budget);
    const std::function<void(const Selection&)> ignore;
    BestSelection record(sample.problem, ignore);
    ASSERT_TRUE(instance.impossible || solve_maxsat(instance, record, unbounded, runtime));

    const SelectionOutcome outcome = best_selection(sample.problem, control, runtime);
    ASSERT_TRUE(outcome.proved);
    ASSERT_EQ(outcome.best.has_value(), record.best().has_value());
    if (outcome.best) ASSERT_EQ(sample.score(outcome.best->chosen), record.upper());
  }
}

TEST_F(Select, SeparatingRowsClaimNothingFalse) {
  int proofs = 0;
  for (int seed = 0; seed < trials(1000); ++seed) {
    SCOPED_TRACE(seed);
    Sample sample(seed, Shape::examples, 2 + seed % 8, 3 + seed % 17, 20 + seed % 31);
    if (sample.below(4) == 0) sample.problem.max_cost = sample.below(15);
    if (sample.below(4) == 0) sample.problem.max_counted = sample.below(4);
    const std::int64_t least = sample.least_score();
    if (least != unbounded) sample.problem.below = least + sample.below(3);
    std::vector<std::uint32_t> all(sample.derives.size());
    std::iota(all.begin(), all.end(), 0);
    const Instance instance = merge(sample.problem, all, control, budget);
    const std::function<void(const Selection&)> check = [&](const Selection& selection) {
      EXPECT_EQ(sample.score(selection.chosen), selection.score);
    };
    BestSelection best(sample.problem, check);
    if (instance.impossible || !bound_by_separation(instance, best, runtime)) continue;
    ++proofs;
    ASSERT_EQ(best.upper(), least);
  }
  EXPECT_GT(proofs * 4, trials(1000));
}

TEST_F(Select, ChoosesTheSameOnTwoThreads) {
  for (int seed = 0; seed < 6; ++seed) {
    const Sample sample(seed, Shape::cover, 200, 100, 12);
    const SelectionOutcome alone = best_selection(sample.problem, control, runtime);
    const SelectionOutcome shared = best_selection(sample.problem, control, {budget, two, warnings});
    ASSERT_TRUE(alone.proved && shared.proved);
    EXPECT_EQ(alone.best->chosen, shared.best->chosen);
  }
}

TEST_F(Select, SettlesForAValidSelectionWhenEffortRunsOut) {
  for (const Shape shape : {Shape::cover, Shape::examples}) {
    Sample sample(1, shape, 1000, 600, 4);
    for (Goal& goal : sample.goals) goal.penalty = shape == Shape::cover ? 0 : 5;
    sample.problem.effort = 10;
    const SelectionOutcome outcome = best_selection(sample.problem, control, runtime);
    EXPECT_FALSE(outcome.proved);
    ASSERT_TRUE(outcome.best);
    EXPECT_EQ(sample.score(outcome.best->chosen), outcome.best->score);
  }
}

}  // namespace
}  // namespace surmise::learn::select
