// Runs each search under an Incumbent of its own, so that all results are judged alike.
#include "learn/property/searches.hpp"

#include <gtest/gtest.h>

#include "learn/conflict/search.hpp"
#include "learn/driver/scheduler.hpp"
#include "support/runtime.hpp"

namespace surmise::test {
namespace {

using learn::driver::Result;
using task::Score;

/// A search that is cut short is still held to what it claims, so no verdict depends on this.
constexpr double seconds_for_a_search = 1;
constexpr learn::Work work_for_shortcuts = 3'000'000;

}  // namespace

std::string text_of(const evaluate::Hypothesis& hypothesis) {
  std::string text = "\n";
  for (const auto& [rule, cost] : hypothesis) text += rule + " % cost " + std::to_string(cost) + '\n';
  return text;
}

Result learn_with(const task::Task& task, int threads) {
  return learn::driver::learn(task, {}, OwnRuntime(threads, seconds_for_a_search).runtime);
}

Result learn_by_general_path(const task::Task& task) {
  const OwnRuntime own(1, seconds_for_a_search);
  learn::driver::Incumbent incumbent(task, {}, own.runtime);
  learn::conflict::ConflictSearch search(task, incumbent, own.runtime);
  try {
    while (!incumbent.done()) search.step();
  } catch (const base::Interrupted& interrupted) {
    EXPECT_EQ(interrupted.limit(), base::Limit::time);
  }
  return incumbent.result();
}

Result learn_by_shortcuts(const task::Task& task, int threads) {
  const OwnRuntime own(threads);
  learn::driver::Incumbent incumbent(task, {}, own.runtime);
  std::unique_ptr<learn::compile::Problem> problem = learn::compile::compile_task(task, own.runtime);
  if (!problem) return incumbent.result();
  std::optional<learn::driver::Scheduler> search;
  const auto offer = [&](const evaluate::Hypothesis& hypothesis) {
    const std::optional<Score> score = incumbent.offer(hypothesis);
    if (score) search->upper().lower(*score);
    return score;
  };
  search.emplace(std::move(problem), own.runtime, offer);
  offer({});
  for (bool going = true; going && search->work() < work_for_shortcuts;) {
    going = search->step() && search->bound() < search->upper().below();
    if (const auto news = search->upper().take_news()) {
      EXPECT_TRUE(learn::driver::confirms(search->problem(), offer(news->hypothesis), news->score))
          << "misjudged at " << news->score << ':' << text_of(news->hypothesis);
    }
  }
  if (search->bound() == learn::infinity) {
    incumbent.prove_unsatisfiable();
  } else {
    incumbent.raise_lower_bound(search->bound());
  }
  return incumbent.result();
}

Result planted_in(const task::Task& task, const evaluate::Hypothesis& planted) {
  const OwnRuntime own;
  learn::driver::Incumbent incumbent(task, {}, own.runtime);
  incumbent.offer(planted);
  return incumbent.result();
}

}  // namespace surmise::test
