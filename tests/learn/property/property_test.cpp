// On random tasks of every category, column generation, the conflict-driven search and brute force must
// agree. A failure prints its task as a file, and SURMISE_SEED with SURMISE_TRIALS=1 runs it alone.
#include <gtest/gtest.h>

#include "learn/property/claims.hpp"
#include "learn/property/random_task.hpp"

namespace surmise::test {
namespace {

constexpr int sets_for_brute_force = 1000;

class Property : public testing::TestWithParam<std::string> {};

TEST_P(Property, AllSearchesAgree) {
  int proofs = 0;
  for (const int seed : seeds(3)) {
    const RandomTask random = random_task(GetParam(), seed);
    SCOPED_TRACE("seed " + std::to_string(seed) + '\n' + random.text.to_string());
    const task::Task task = random.text.read();
    Dice dice(seed);
    const Setting flipped = random_setting(dice);
    const Result usual = learn_with(task, {});
    const BruteForce brute = learn_by_brute_force(task, random.rules, sets_for_brute_force);

    Claims claims(task, random.rules);
    claims.add("the usual search", usual);
    claims.add("the conflict-driven search", learn_with(task, without(learn::Technique::column_generation)));
    claims.add("column generation", learn_with(task, without_hand_over()));
    claims.add(flipped.to_string(), learn_with(task, flipped));
    claims.add_witness("the planter", random.planted);
    if (brute.best_score)
      EXPECT_EQ(claims.add_witness("brute force", brute.best).value_or(*brute.best_score), *brute.best_score);
    claims.expect_consistent();
    if (brute.complete) EXPECT_EQ(claims.best_score(), brute.best_score.value_or(no_score));
    EXPECT_LE(bound_of(learn_with(random.wider.read(), {})), claims.best_score())
        << "this wider bias loses a solution:\n"
        << random.wider.to_string();
    proofs += is_proved(usual) ? 1 : 0;
  }
  EXPECT_GT(proofs, 0) << "no claim was put to the test";
}

/// These spaces are too large for the other searches, so the planted hypothesis is the only witness.
TEST_P(Property, ColumnGenerationDoesAsWellAsThePlantedHypothesis) {
  constexpr int variants = 20;
  int missed = 0;
  const std::vector<int> all = seeds(3);
  for (const int seed : all) {
    // A planted hypothesis fails its own examples now and then, and is then no witness.
    for (int variant = 0;; ++variant) {
      ASSERT_LT(variant, variants) << "no planted hypothesis covers its examples";
      const RandomTask random = random_task(GetParam(), seed * variants + variant, Size::roomy);
      SCOPED_TRACE("seed " + std::to_string(seed) + '\n' + random.text.to_string());
      const task::Task task = random.text.read();
      Claims claims(task, random.rules);
      const Score planted = claims.add_witness("the planter", random.planted).value_or(no_score);
      if (planted == no_score) continue;

      Setting setting = without_hand_over();
      setting.limit.passes = 60'000;
      const Result alone = learn_with(task, setting);
      claims.add("column generation", alone);
      if (is_proved(alone)) {
        setting.threads = 2;
        setting.limit.passes *= 10;
        setting.tuning.least_parallel_work = 0;
        EXPECT_EQ(text_of(learn_with(task, setting).hypothesis), text_of(alone.hypothesis))
            << "two threads differ from one";
      }
      claims.expect_consistent();
      const bool misses = score_of(alone) > planted;
      EXPECT_TRUE(!misses || alone.limit) << "the search gives up by itself";
      missed += misses ? 1 : 0;
      break;
    }
  }
  // Where rules read one another, up to half of these short searches run out of checks. Elsewhere few do.
  const auto is_about = [&](const char* word) { return GetParam().find(word) != std::string::npos; };
  const bool is_hard = is_about("invention") || is_about("recursion") || is_about("unstratified");
  EXPECT_LE(missed, is_hard ? std::ssize(all) * 2 / 3 : std::ssize(all) / 8);
}

INSTANTIATE_TEST_SUITE_P(Random, Property, testing::ValuesIn(categories()),
                         [](const auto& category) { return category.param; });

}  // namespace
}  // namespace surmise::test
