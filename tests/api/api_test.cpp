// The C++ API as an embedding program uses it.
#include <gtest/gtest.h>

#include <surmise/surmise.hpp>
#include <thread>

namespace surmise {
namespace {

const Input gaps = Input::file(SURMISE_SOURCE_DIR "/data/gaps.task");

/// Each `size` is another task, with names of its own, whose answer is one rule.
TaskParts birds(int size) {
  const std::string odd = "penguin" + std::to_string(size);
  TaskParts parts{.background = "bird(0.." + std::to_string(size) + "). " + odd + "(0).",
                  .head_modes = {"flies(var(bird))"},
                  .body_modes = {"not " + odd + "(var(bird))"},
                  .examples = {{.exclusions = {"flies(0)"}}}};
  for (int bird = 1; bird <= size; ++bird) {
    parts.examples.push_back({.inclusions = {"flies(" + std::to_string(bird) + ")"}});
  }
  return parts;
}

/// All of a result that does not depend on the clock.
std::string digest(const Result& result) {
  std::string text = result.program() + to_string(result.status) + ' ' + std::to_string(result.score());
  for (const Prediction& test : result.predictions) text += ' ' + test.id + (test.valid ? "+" : "-");
  return text;
}

TEST(Api, LearnsAFileAndReportsOnTheWay) {
  std::vector<Result> reported;
  const Task task = Task::read({gaps});
  const Result result = task.learn({.on_better = [&](const Result& better) { reported.push_back(better); }});
  EXPECT_EQ(task.format(), Format::competition);
  EXPECT_EQ(result.status, Status::optimal);
  ASSERT_FALSE(reported.empty());
  EXPECT_EQ(reported.back().program(), result.program());
  ASSERT_FALSE(result.history.empty());
  EXPECT_EQ(result.history.back().best_score, result.score());
  EXPECT_EQ(result.history.back().lower_bound, result.score());

  const Input hypothesis = Input::text(result.program());
  EXPECT_EQ(task.evaluate(hypothesis).coverage.covered(), task.example_count());
  const std::vector<Prediction> predictions = task.predict(hypothesis);
  ASSERT_EQ(predictions.size(), 3U);
  EXPECT_TRUE(predictions[0].valid);
  EXPECT_FALSE(predictions[1].valid);
}

TEST(Api, BuildsATaskWithContextsPenaltiesAndNegativeExamples) {
  TaskParts parts = birds(2);
  parts.examples.push_back({.inclusions = {"flies(7)"}, .context = "bird(7). % a comment"});
  parts.examples.push_back({.inclusions = {"flies(1)"}, .penalty = 5, .positive = false, .id = "wrong"});
  const Result result = Task::build(parts).learn();
  EXPECT_EQ(result.program(), "flies(A) :- bird(A), not penguin2(A).\n");
  ASSERT_TRUE(result.coverage);
  EXPECT_EQ(result.coverage->uncovered, std::vector<std::string>{"wrong"});
  EXPECT_EQ(result.score(), result.cost + 5);
}

TEST(Api, InspectionLeavesRoomForNegativesAndEachCaseGetsItsDetail) {
  TaskParts parts = birds(9);
  std::swap(parts.examples.front(), parts.examples.back());
  const Task task = Task::build(parts);
  const Input hypothesis = Input::text("flies(X) :- bird(X), X > 1.", "rules");
  const std::vector<Case> cases = task.inspect(hypothesis, 3).examples;
  ASSERT_EQ(cases.size(), 3);
  EXPECT_EQ(cases[0].missing, std::vector<std::string>{"flies(1)"});
  EXPECT_EQ(cases[2].exclusions, std::vector<std::string>{"flies(0)"});

  std::vector<std::size_t> visited;
  task.for_each_detail(hypothesis, 3, [&](const CaseDetail& detail) {
    visited.push_back(detail.index);
    const Case& shown = cases.at(detail.index);
    const std::string atom = (shown.inclusions.empty() ? shown.exclusions : shown.inclusions).at(0);
    EXPECT_NE(detail.reason.because.at(0).text.find(atom), std::string::npos) << detail.reason.text;
  });
  EXPECT_EQ(visited, (std::vector<std::size_t>{0, 1, 2}));
}

TEST(Api, AnErrorHasItsPlace) {
  try {
    Task::read({Input::text("#modeh(p).\nq :- ).", "mine.las")});
    FAIL();
  } catch (const InputError& error) {
    EXPECT_EQ(error.diagnostic().line_text, "q :- ).");
    EXPECT_TRUE(std::string(error.what()).starts_with("mine.las:2:6: ")) << error.what();
  }
  EXPECT_THROW(Task::read({}), InputError);
  EXPECT_THROW(Task::read({gaps}, {.settings = {{"maxvars", "many"}}}), InputError);
  EXPECT_THROW(Job({.time_limit = -1}), InputError);
}

TEST(Api, ACancelledJobEndsItsCallsAndNoOthers) {
  const Task task = Task::read({gaps});
  const Job job;
  job.cancel();
  const Result result = task.learn({}, job);
  EXPECT_EQ(result.status, Status::unknown);
  EXPECT_EQ(result.limit, Limit::cancel);
  EXPECT_THROW(task.count_rules(1000, job), LimitError);
  EXPECT_EQ(solve_program({Input::text("{a(1..100000)}.")}, {}, job).limit, Limit::cancel);
  EXPECT_EQ(task.learn().status, Status::optimal);
}

TEST(Api, WhatACallbackThrowsPassesThrough) {
  const auto refuse = [](const auto&) { throw std::domain_error("mine"); };
  EXPECT_THROW(Task::read({gaps}).learn({.on_better = refuse}), std::domain_error);
  EXPECT_THROW(solve_program({Input::text("{a}. :~ a. [1]")}, {.on_answer = refuse}), std::domain_error);
}

TEST(Api, EnumerationStopsWhenAsked) {
  int seen = 0;
  Task::read({gaps}).for_each_rule(1000, [&](const Rule&) { return ++seen < 3; });
  EXPECT_EQ(seen, 3);
  const SolveResult result =
      solve_program({Input::text("{a(1..n)}.")}, {.models = 5, .constants = {{"n", "9"}}});
  EXPECT_EQ(result.models, 5U);
  EXPECT_FALSE(result.exhausted);
}

// Under the address sanitizer these two also show that nothing leaks.
TEST(Api, AThousandCallsGiveTheResultsOfSingleCalls) {
  constexpr int kinds = 10;
  std::vector<std::string> first;
  for (int call = 0; call < 1000; ++call) {
    const int kind = call % kinds;
    const Result result = Task::build(birds(kind + 1)).learn();
    if (call < kinds) first.push_back(digest(result));
    ASSERT_EQ(result.program(), "flies(A) :- bird(A), not penguin" + std::to_string(kind + 1) + "(A).\n");
    ASSERT_EQ(digest(result), first[kind]);
  }
}

TEST(Api, CallsFromSeveralThreadsGiveTheResultsOfSingleCalls) {
  const Task shared = Task::read({gaps});
  const auto both = [&](int size, int threads) {
    const Job job({.time_limit = 0, .memory_limit = 0, .threads = threads});
    return digest(shared.learn({}, job)) + digest(Task::build(birds(size), {}, job).learn({}, job));
  };
  constexpr int callers = 6;
  std::vector<std::vector<std::string>> results(callers);
  std::vector<std::thread> threads;
  for (int caller = 0; caller < callers; ++caller) {
    threads.emplace_back([&, caller] {
      for (int round = 0; round < 4; ++round) results[caller].push_back(both(caller + 1, round % 2 + 1));
    });
  }
  for (std::thread& thread : threads) thread.join();
  for (int caller = 0; caller < callers; ++caller) {
    EXPECT_EQ(results[caller], std::vector<std::string>(4, both(caller + 1, 1)));
  }
}

}  // namespace
}  // namespace surmise
