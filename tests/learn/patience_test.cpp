// When a search ends without a proof: the forecasts, `Options::stop_early`, and `Options::first` with
// penalties.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include <random>

#include "learn/driver/patience.hpp"
#include "learn/tasks.hpp"

namespace surmise::learn::driver {
namespace {

Forecast forecast_of(std::initializer_list<Work> works, Forecast::Growth kind = Forecast::Growth::lasts) {
  Forecast forecast(kind);
  Score level = 0;
  for (const Work work : works) forecast.record(++level, work * 1'000'000);
  return forecast;
}

TEST(Forecast, ExpectsTheGrowthToGoOn) {
  EXPECT_EQ(forecast_of({}).likely_work(1), 0);
  EXPECT_NEAR(forecast_of({1, 8, 64}).likely_work(4), 512e6, 1e6);
}

TEST(Forecast, HopesThatAThirdOfTheGrowthFallsAway) {
  EXPECT_EQ(forecast_of({1, 8}).hopeful_work(9), 0);
  EXPECT_NEAR(forecast_of({1, 8, 64}).hopeful_work(6), 64 * 64e6, 1e8);
  EXPECT_EQ(forecast_of({1, 8, 64}).hopeful_work(infinity), endless_work);
}

TEST(Forecast, HopesThatFallingGrowthEnds) {
  EXPECT_GT(forecast_of({1, 8, 16}).hopeful_work(40), Work{1} << 40);
  EXPECT_LT(forecast_of({1, 8, 16}, Forecast::Growth::may_end).hopeful_work(40), 32'000'000);
  EXPECT_GT(forecast_of({1, 8, 65}, Forecast::Growth::may_end).hopeful_work(40), Work{1} << 40);
}

TEST(Forecast, LosesHopeWhileALevelDragsOn) {
  // At 64 million the third level shows a growth of 8, and the sixth then takes 64 times as much.
  EXPECT_NEAR(forecast_of({1, 8}).hopeless_from(3, 6, 4'096'000'000), 72e6, 8e6);
  EXPECT_EQ(forecast_of({1, 8}).hopeless_from(3, 3, 4'096'000'000), endless_work);
}

TEST(Forecast, ForgetsALevelThatIsDoneAgain) {
  Forecast forecast = forecast_of({1, 2, 1000});
  forecast.record(3, 4'000'000);
  EXPECT_NEAR(forecast.likely_work(4), 8e6, 1e5);
}

class Waiting : public testing::Test {
 protected:
  void spend(Work work) const { Control::Timer(control, Phase::exact_pricing).charge(work); }
  Work end() const { return control.clock() + control.work_left(); }

  Control control;
  const PatienceTuning& tuning = control.tuning().patience;
  Patience patience{{.stop_early = true}, control};
};

TEST_F(Waiting, HasNoEndWithoutACoverThatHasRules) {
  patience.hope_for(0);
  EXPECT_EQ(end(), endless_work);
  patience.note_best(30, true);
  EXPECT_EQ(end(), endless_work);
}

TEST_F(Waiting, EndsOnlyWhileTheProofIsOutOfReach) {
  patience.note_best(30, false);
  patience.hope_for(0);
  EXPECT_EQ(end(), tuning.least_work);
  patience.hope_for(endless_work);
  EXPECT_EQ(end(), endless_work);
}

TEST_F(Waiting, HasNoEndOnceTheProofIsDone) {
  patience.note_best(30, false);
  patience.hope_for(0);
  patience.note_bound(30);
  EXPECT_EQ(end(), endless_work);
}

TEST_F(Waiting, ForgetsTheLastChanceForABetterHypothesis) {
  patience.note_best(30, false);
  patience.give_last_chance();
  EXPECT_EQ(end(), tuning.last_chance);
  patience.note_best(30, false);
  EXPECT_EQ(end(), tuning.last_chance);
  patience.note_best(29, false);
  EXPECT_EQ(end(), endless_work);
}

TEST_F(Waiting, LetsEachBetterHypothesisStand) {
  patience.hope_for(0);
  patience.note_best(30, false);
  spend(tuning.least_work);
  patience.note_best(29, false);
  EXPECT_EQ(end(), tuning.least_work * tuning.standing);
  EXPECT_THROW(spend(control.work_left() + 1), WorkIsSpent);
}

TEST_F(Waiting, GoesOnForTheLastLevelHoweverLongItTakes) {
  for (Score bound = 1; bound <= 4; ++bound) {
    spend(Work{1000} << 3 * bound);
    patience.note_bound(bound);
  }
  patience.note_best(9, false);
  EXPECT_EQ(end(), tuning.least_work);
  patience.note_best(5, false);
  EXPECT_EQ(end(), endless_work);
}

TEST_F(Waiting, GoesOnWhileTheBoundRisesFastEnough) {
  patience.note_best(99, false);
  patience.expect_steady_rise(4);
  EXPECT_NEAR(end() * 20, tuning.reach * tuning.leap_margin, 200);
  patience.expect_steady_rise(50);
  EXPECT_EQ(end(), endless_work);
}

/// Each example is a random graph, and its label is a coin's. Every eighth has a red node with a loop, and is
/// wanted.
task::Task coin_labels() {
  std::mt19937 random(1);
  std::string text =
      R"(#modeh(ok). #modeb(5, e(var(t), var(t)), (positive)). #modeb(2, red(var(t)), (positive)). #maxv(4).)";
  for (int example = 0; example < 48; ++example) {
    std::string context = example % 8 == 0 ? "e(9,9). red(9)." : fmt::format("red({}).", random() % 5);
    for (int edge = 0; edge < 6; ++edge) {
      const auto from = random() % 5;
      context += fmt::format(" e({},{}).", from, (from + 1 + random() % 4) % 5);
    }
    const bool is_wanted = example % 8 == 0 || random() % 3 == 0;
    text += fmt::format("#pos(x{}@2, {}, {{{}}}).\n", example, is_wanted ? "{ok}, {}" : "{}, {ok}", context);
  }
  task::Task task = test::task_from(text);
  task.bias.max_body = 5;
  return task;
}

Result learn_coin_labels(const Options& options) {
  return learn(coin_labels(), options, test::OwnRuntime().runtime);
}

Options impatient() {
  Options options{.stop_early = true};
  options.tuning.patience.reach = options.tuning.patience.least_work = 10'000;
  return options;
}

TEST(StopEarly, EndsAsFeasibleAndWithoutALimit) {
  const Result result = learn_coin_labels(impatient());
  EXPECT_EQ(result.status, Status::feasible);
  EXPECT_TRUE(result.stopped_early);
  EXPECT_FALSE(result.limit);
}

TEST(StopEarly, LeavesAProofWithinReachAlone) {
  Options within_reach = impatient();
  within_reach.tuning.patience.reach = PatienceTuning().reach;
  Options proving = impatient();
  proving.prove = true;
  for (const Options& options : {within_reach, proving}) {
    const Result result = learn_coin_labels(options);
    EXPECT_EQ(result.status, Status::optimal);
    EXPECT_FALSE(result.stopped_early);
  }
}

TEST(First, DoesNotSettleForTheEmptyHypothesis) {
  Options options{.first = true};
  options.tuning.patience.least_first_work = 0;
  const Result result = learn_coin_labels(options);
  EXPECT_EQ(result.status, Status::feasible);
  EXPECT_FALSE(result.hypothesis.empty());
  EXPECT_FALSE(result.stopped_early);
}

TEST(First, ReturnsTheEmptyHypothesisIfNoneIsBetter) {
  const Result result =
      learn(test::task_from("#modeh(p). #pos(x@1, {p}, {})."), {.first = true}, test::OwnRuntime().runtime);
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_TRUE(result.hypothesis.empty());
}

// The exhaustive proof is stuck at once on the loops of this task, and the conflict-driven search has no
// trouble.
TEST(StopEarly, LetsTheConflictDrivenSearchTakeOverAStuckProof) {
  const task::Task task = test::task_from(R"(
    coin(1..60). #modeh(heads(var(c))). #modeh(tails(var(c))). #modeh(win(var(c))).
    #modeb(1, heads(var(c))). #modeb(1, tails(var(c))). #modeb(1, coin(var(c)), (positive)).
    #pos(a@100, {heads(1), tails(2), win(1)}, {tails(1), heads(2), win(2)}).
    #pos(b@100, {tails(1), heads(2), win(2)}, {heads(1), tails(2), win(1)}).
    #modeh(toss). #pos(c@5, {toss}, {}).)");
  Options options{.stop_early = true};
  for (const double most_rules : {20'000, 1}) {
    options.tuning.patience.most_restarted_rules = most_rules;
    EXPECT_EQ(learn(task, options, test::OwnRuntime().runtime).status, Status::optimal);
  }
  options.tuning.patience.last_chance = 0;
  EXPECT_TRUE(learn(task, options, test::OwnRuntime().runtime).stopped_early);
}

}  // namespace
}  // namespace surmise::learn::driver
