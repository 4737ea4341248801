// Many tiny random tasks, each learned with every technique on, with random ones off, and by the plainest
// search. No run may contradict another, or the true score of any hypothesis. A failure prints its task as a
// file, and SURMISE_SEED with SURMISE_TRIALS=1 runs it alone.
#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <numeric>

#include "learn/property/claims.hpp"
#include "learn/property/loose_task.hpp"

namespace surmise::test {
namespace {

constexpr base::CheckLimit brief{.passes = 1500, .tick_period = 256};

/// One task in five has a format and a category of random_task.hpp.
RandomTask task_of(int seed) {
  if (seed % 5 != 0) return loose_task(seed);
  const std::vector<std::string> names = categories();
  return random_task(names[seed / 5 % names.size()], seed, Size::micro);
}

Result learn_briefly(const task::Task& task, Setting setting) {
  setting.limit = brief;
  return learn_with(task, setting);
}

TEST(Switches, ChangeNoOptimum) {
  const std::vector<int> all = seeds(1500);
  std::map<std::string, int> tally;
  for (const int seed : all) {
    const RandomTask random = task_of(seed);
    SCOPED_TRACE("seed " + std::to_string(seed) + '\n' + random.text.to_string());
    const task::Task task = random.text.read();
    Dice dice(seed);
    const Setting flipped = random_setting(dice);
    Setting usual;
    usual.tuning.hand_over_small_after = 30'000;
    const std::array results{learn_briefly(task, usual), learn_briefly(task, flipped),
                             learn_briefly(task, plainest())};

    Claims claims(task, random.rules);
    claims.add("the usual search", results[0]);
    claims.add(flipped.to_string(), results[1]);
    claims.add("the plainest search", results[2]);
    claims.add_witness("the planter", random.planted);
    claims.expect_consistent();
    if (HasFailure()) return;

    tally["proved_by_all"] += std::ranges::all_of(results, is_proved) && claims.all_judged() ? 1 : 0;
    tally["with_rules"] += results[0].status == Status::optimal && !results[0].hypothesis.empty() ? 1 : 0;
    for (std::size_t i = 0; i < learn::technique_count; ++i) {
      const bool is_used = results[0].statistics.uses[i] + results[1].statistics.uses[i] != 0;
      tally[std::string(name_of(static_cast<learn::Technique>(i)))] += is_used ? 1 : 0;
      EXPECT_TRUE(flipped.switches.is_on(static_cast<learn::Technique>(i)) ||
                  results[1].statistics.uses[i] == 0);
    }
  }
  for (const auto& [name, count] : tally) RecordProperty(name, count);
  if (all.size() < 1000) return;
  EXPECT_GT(tally["proved_by_all"] * 10, std::ssize(all) * 8) << "too few claims were put to the test";
  EXPECT_GT(tally["with_rules"] * 10, std::ssize(all) * 3) << "too few tasks need a rule";
}

/// Each run is cut short at one of its budget checks: for good, or only once, as when column generation has
/// used up its part of the time and its last find is still to be checked.
TEST(Interruption, LeavesOnlyTrueClaims) {
  int interrupted = 0;
  const std::vector<int> all = seeds(150);
  for (const int seed : all) {
    const RandomTask random = task_of(seed);
    SCOPED_TRACE("seed " + std::to_string(seed) + '\n' + random.text.to_string());
    const task::Task task = random.text.read();
    Dice dice(seed);
    Setting setting = dice.pick({Setting(), random_setting(dice), without_heuristics()});
    setting.tuning.hand_over_small_after = 30'000;
    const Result whole = learn_briefly(task, setting);
    if (!is_proved(whole)) continue;
    Claims claims(task, random.rules);
    claims.add("the whole search", whole);

    const auto is_cut_short = [&](std::int64_t passes, bool once) {
      setting.limit = {.passes = passes, .once = once};
      const Result part = learn_with(task, setting);
      claims.add(setting.to_string() + ", stopped after " + std::to_string(passes) + " checks,", part);
      interrupted += part.limit ? 1 : 0;
      return part.limit.has_value();
    };
    // The points of interruption lie close at the start of the run and at its end, where the last claims are
    // made, and ever further apart toward the middle.
    const auto further = [&](std::int64_t distance) {
      return distance + 1 + distance * dice.between(0, 60) / 100;
    };
    std::int64_t too_few = 0;
    std::int64_t enough = dice.between(0, 20);
    for (; is_cut_short(enough, dice.percent(50)); enough = further(enough)) too_few = enough;
    while (enough - too_few > 8) {
      const std::int64_t middle = std::midpoint(too_few, enough);
      (is_cut_short(middle, false) ? too_few : enough) = middle;
    }
    for (std::int64_t left = dice.between(1, 20); left < enough / 2; left = further(left)) {
      is_cut_short(enough - left, dice.percent(50));
    }
    claims.expect_consistent();
    if (HasFailure()) return;
  }
  RecordProperty("interrupted_runs", interrupted);
  EXPECT_GE(interrupted, std::ssize(all));
}

/// The work ends at random points, in whichever search is running then.
TEST(Patience, LeavesOnlyTrueClaimsAndTheSameOnTwoThreads) {
  int cut_short = 0;
  const std::vector<int> all = seeds(400);
  for (const int seed : all) {
    const RandomTask random = task_of(seed);
    SCOPED_TRACE("seed " + std::to_string(seed) + '\n' + random.text.to_string());
    const task::Task task = random.text.read();
    Dice dice(seed);
    Setting setting = random_setting(dice);
    const Result whole = learn_briefly(task, setting);
    if (whole.status != Status::optimal) continue;
    (dice.percent(50) ? setting.first : setting.stop_early) = true;
    const learn::Work least = dice.between(0, 1 << dice.between(4, 16));
    setting.tuning.patience = {.reach = 0, .least_work = least, .standing = 1, .least_first_work = least};
    const Result part = learn_with(task, setting);
    setting.threads = 2;
    const Result shared = learn_with(task, setting);

    Claims claims(task, random.rules);
    claims.add("the whole search", whole);
    claims.add(setting.to_string() + ", without patience,", part);
    claims.expect_consistent();
    EXPECT_NE(score_of(part), no_score);
    EXPECT_FALSE(part.limit);
    EXPECT_EQ(part.stopped_early, setting.stop_early && part.status == Status::feasible);
    EXPECT_EQ(text_of(part.hypothesis), text_of(shared.hypothesis));
    EXPECT_EQ(part.lower_bound, shared.lower_bound);
    if (HasFailure()) return;
    cut_short += part.stopped_early ? 1 : 0;
  }
  RecordProperty("stopped_early", cut_short);
  EXPECT_GE(cut_short * 100, std::ssize(all) - 100);
}

}  // namespace
}  // namespace surmise::test
