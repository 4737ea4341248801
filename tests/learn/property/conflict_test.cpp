// The conflict-driven search on random tasks with choices and loops: with every technique on, with random
// ones off, and with all of them off, against each other and against brute force.
#include <gtest/gtest.h>

#include <map>

#include "learn/property/claims.hpp"
#include "learn/property/guessing_task.hpp"
#include "learn/property/loose_task.hpp"

namespace surmise::test {
namespace {

using learn::Technique;

/// One task in four comes from the generator that knows nothing of this search.
RandomTask conflict_task(int seed) {
  return seed % 4 == 0 ? loose_task(seed) : guessing_task(seed);
}

TEST(ConflictDriven, AgreesWithBruteForceWhateverIsSwitchedOff) {
  constexpr int most_sets = 60;
  const std::vector<int> all = seeds(800);
  std::map<std::string, int> tally;
  for (const int seed : all) {
    const RandomTask random = conflict_task(seed);
    SCOPED_TRACE("seed " + std::to_string(seed) + '\n' + random.text.to_string());
    const task::Task task = random.text.read();
    Dice dice(seed);
    // With stages of a few rules, even a tiny task has rules that are left out.
    Setting staged = without(Technique::column_generation);
    staged.tuning.first_pool = 1;
    staged.tuning.refutations_before_partition = 0;
    Claims claims(task, random.rules);
    std::map<std::string, bool> is_used;
    bool proved_by_all = true;
    for (Setting setting :
         {Setting(), staged, without(Technique::column_generation, random_setting(dice)), plainest()}) {
      setting.limit = {.passes = 3000, .tick_period = 256};
      setting.tuning.hand_over_small_after = 30'000;
      const Result result = learn_with(task, setting);
      claims.add(setting.to_string(), result);
      proved_by_all = proved_by_all && is_proved(result);
      for (std::size_t i = 0; i < learn::technique_count; ++i)
        is_used[std::string(name_of(static_cast<Technique>(i)))] |= result.statistics.uses[i] != 0;
    }
    const BruteForce truth = learn_by_brute_force(task, random.rules, most_sets);
    if (truth.best_score) claims.add_witness("brute force", truth.best);
    claims.add_witness("the planter", random.planted);
    claims.expect_consistent();
    if (HasFailure()) return;

    tally["proved_by_all"] += proved_by_all ? 1 : 0;
    tally["settled_by_brute_force"] += truth.complete ? 1 : 0;
    for (const auto& [name, used] : is_used) tally[name] += used ? 1 : 0;
  }
  for (const auto& [name, count] : tally) RecordProperty(name, count);
  if (all.size() < 800) return;
  EXPECT_GT(tally["proved_by_all"] * 10, std::ssize(all) * 9);
  for (const char* name : {"settled_by_brute_force", "slicing", "brackets", "bracket_pricing", "fatal_rules",
                           "idle_rules", "harmless_rules", "independent_parts", "stand_ins", "lazy_examples"})
    EXPECT_GT(tally[name] * 200, std::ssize(all)) << name << " is hardly put to the test";
}

TEST(ConflictDriven, GivesTheSameHypothesisOnAnyNumberOfThreads) {
  for (const int seed : seeds(100)) {
    const RandomTask random = guessing_task(seed);
    SCOPED_TRACE("seed " + std::to_string(seed) + '\n' + random.text.to_string());
    Dice dice(seed);
    Setting setting = without(Technique::column_generation, random_setting(dice));
    setting.limit = {.passes = 20'000, .tick_period = 256};
    const Result alone = learn_with(random.text.read(), setting);
    setting.threads = 3;
    const Result together = learn_with(random.text.read(), setting);
    if (!is_proved(alone) || !is_proved(together)) continue;
    ASSERT_EQ(text_of(alone.hypothesis), text_of(together.hypothesis));
  }
}

}  // namespace
}  // namespace surmise::test
