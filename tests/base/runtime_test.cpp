// The budget, diagnostics and parallel loops.
#include "base/runtime.hpp"

#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <condition_variable>
#include <optional>
#include <thread>

#include "base/memory.hpp"

namespace surmise::base {
namespace {

constexpr std::size_t megabyte = std::size_t{1} << 20;

template <class Call>
std::optional<Limit> limit_met(Call call) {
  try {
    call();
  } catch (const Interrupted& interrupted) {
    return interrupted.limit();
  }
  return std::nullopt;
}

TEST(Budget, WithoutLimitsAllowsAnything) {
  const Budget budget;
  EXPECT_EQ(limit_met([&] { budget.check(); }), std::nullopt);
  EXPECT_EQ(limit_met([&] { budget.expect(SIZE_MAX); }), std::nullopt);
  EXPECT_TRUE(std::isinf(budget.remaining_seconds()));
}

TEST(Budget, APartEndsWithItsWholeButNotTheOtherWayRound) {
  std::atomic<bool> cancel = false;
  const Budget whole(3600, 0, &cancel);
  const Budget brief(whole, 1e-9);
  const Budget lasting(whole, 7200);
  std::this_thread::sleep_for(std::chrono::milliseconds(1));
  EXPECT_EQ(limit_met([&] { brief.check(); }), Limit::time);
  EXPECT_EQ(limit_met([&] { whole.check(); }), std::nullopt);
  EXPECT_LE(lasting.remaining_seconds(), 3600);
  cancel = true;
  EXPECT_EQ(limit_met([&] { lasting.check(); }), Limit::cancel);
}

TEST(Budget, RefusesMemoryBeforeAndAfterItIsTaken) {
  const Budget budget(0, 16 * megabyte, nullptr);
  EXPECT_EQ(limit_met([&] { budget.expect(2 * megabyte); }), std::nullopt);
  EXPECT_EQ(limit_met([&] { budget.expect(SIZE_MAX); }), Limit::memory);
  if (resident_bytes() == 0) GTEST_SKIP() << "this system does not tell the resident set";
  const std::vector<char> block(64 * megabyte, 1);
  EXPECT_EQ(limit_met([&] { budget.check(); }), Limit::memory);
}

TEST(Budget, ATickerNoticesACancelWithinItsPeriod) {
  const std::atomic<bool> cancel = true;
  const Budget budget(0, 0, &cancel);
  Ticker ticker(budget);
  EXPECT_EQ(limit_met([&] { ticker.tick(); }), std::nullopt);
  EXPECT_EQ(limit_met([&] { ticker.tick(100'000); }), Limit::cancel);
}

TEST(Diagnostics, APlaceCountsLinesAndCharactersFromOne) {
  Sources sources;
  sources.add("other.lp", "");
  const std::string text = "a.\np(\"é\") :- ?\nb.";
  const SourceId source = sources.add("task.lp", text);
  const Place place = sources.place({source, static_cast<std::uint32_t>(text.find('?'))});
  EXPECT_EQ(place.file, "task.lp");
  EXPECT_EQ(place.line, 2);
  EXPECT_EQ(place.column, 11);
  EXPECT_EQ(place.line_text, "p(\"é\") :- ?");
  EXPECT_EQ(sources.place({source, 0}).column, 1);
  EXPECT_EQ(sources.place({source, static_cast<std::uint32_t>(text.size())}).column, 3);
  EXPECT_EQ(sources.place({}).line, 0);
}

TEST(Diagnostics, WarningsAreSortedUniqueAndTheEarliestAreKept) {
  Warnings warnings;
  for (std::uint32_t i = 2000; i-- > 0;) warnings.add({SourceId{0}, i / 2}, "odd");
  const std::vector<Warning> all = warnings.all();
  ASSERT_FALSE(all.empty());
  EXPECT_LT(all.size(), 1000U);
  for (std::size_t i = 0; i < all.size(); ++i) EXPECT_EQ(all[i].location.offset, i);
}

TEST(Workers, CallEachIndexOnceAndNeverShareALane) {
  for (const int threads : {1, 2}) {
    const Workers workers(threads);
    std::vector<std::atomic<int>> calls(200);
    std::vector<std::atomic<bool>> busy(threads);
    workers.for_each(calls.size(), [&](std::size_t i, std::size_t lane) {
      EXPECT_FALSE(busy.at(lane).exchange(true));
      std::this_thread::sleep_for(std::chrono::microseconds(300));
      ++calls[i];
      busy[lane] = false;
    });
    workers.together(calls.size(), [&](std::size_t i) { ++calls[i]; });
    for (const std::atomic<int>& count : calls) ASSERT_EQ(count, 2);
  }
}

TEST(Workers, RethrowTheExceptionOfTheLeastIndex) {
  const Workers workers(2);
  for (int trial = 0; trial < 50; ++trial) {
    try {
      workers.together(100, [](std::size_t i) {
        if (i >= 40) throw std::runtime_error(std::to_string(i));
      });
      FAIL() << "nothing was thrown";
    } catch (const std::runtime_error& error) {
      ASSERT_STREQ(error.what(), "40");
    }
  }
}

TEST(Workers, RunTwoCallsAtOnceAgainAfterTheirThreadsHaveSlept) {
  if (Workers(0).threads() < 2) GTEST_SKIP() << "this needs two cores";
  const Workers workers(2);
  for (int round = 0; round < 3; ++round) {
    std::mutex mutex;
    std::condition_variable arrival;
    int arrived = 0;
    workers.together(2, [&](std::size_t) {
      std::unique_lock lock(mutex);
      ++arrived;
      arrival.notify_all();
      // The minute is only against a hang.
      EXPECT_TRUE(arrival.wait_for(lock, std::chrono::minutes(1), [&] { return arrived == 2; }));
    });
    std::this_thread::sleep_for(std::chrono::milliseconds(50));
  }
}

TEST(Workers, ServeSeveralCallersAtOnce) {
  const Workers workers(2);
  std::atomic<std::size_t> sum = 0;
  const auto call = [&] {
    for (int round = 0; round < 100; ++round) workers.together(10, [&](std::size_t i) { sum += i; });
  };
  std::array callers = {std::thread(call), std::thread(call), std::thread(call)};
  for (std::thread& caller : callers) caller.join();
  EXPECT_EQ(sum, 3U * 100 * 45);
}

TEST(Workers, LoopsNest) {
  const Workers workers(2);
  std::atomic<std::size_t> sum = 0;
  workers.together(10,
                   [&](std::size_t i) { workers.together(10, [&](std::size_t j) { sum += 10 * i + j; }); });
  EXPECT_EQ(sum, 4950U);
}

}  // namespace
}  // namespace surmise::base
