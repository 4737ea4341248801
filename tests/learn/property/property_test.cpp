// On random tasks of every category, the shortcuts, the general path and brute force must agree.
// A failure prints its task as a file, and SURMISE_SEED with SURMISE_TRIALS=1 runs it alone.
#include <gtest/gtest.h>

#include <algorithm>
#include <limits>
#include <map>

#include "learn/property/brute_force.hpp"
#include "learn/property/random_task.hpp"
#include "learn/property/searches.hpp"
#include "support/dice.hpp"

namespace surmise::test {
namespace {

using learn::driver::Result;
using learn::driver::Status;
using task::Score;

constexpr Score none = std::numeric_limits<Score>::max();
constexpr int sets_for_brute_force = 2000;

bool is_proved(const Result& result) {
  return result.status == Status::optimal || result.status == Status::unsatisfiable;
}

/// Of the hypothesis, which bounds the least score from above.
Score score_of(const Result& result) {
  const bool covers = result.status == Status::optimal || result.status == Status::feasible;
  return covers ? evaluate::cost_of(result.hypothesis) + result.assessment->penalty : none;
}

Score bound_of(const Result& result) {
  return result.status == Status::unsatisfiable ? none : result.lower_bound;
}

void expect_within_bias(const task::Task& task, const std::vector<SpaceRule>& rules, const Result& result) {
  std::vector<const SpaceRule*> chosen;
  for (const evaluate::LearnedRule& rule : result.hypothesis) {
    const auto found = std::ranges::find(rules, rule, &SpaceRule::rule);
    ASSERT_TRUE(found != rules.end()) << "outside the space:" << text_of({rule});
    chosen.push_back(&*found);
  }
  // Rules that differ only in the types of their variables can have one text.
  const auto is_ambiguous = [&](const SpaceRule* rule) {
    return std::ranges::count(rules, rule->rule, &SpaceRule::rule) > 1;
  };
  if (std::ranges::any_of(chosen, is_ambiguous)) return;
  EXPECT_TRUE(within_limits(task.bias, chosen)) << text_of(result.hypothesis);
}

/// No search may prove a bound that another's hypothesis beats. Between two proofs, that is equality.
void expect_no_contradiction(const std::map<std::string, Result>& results, const BruteForce& brute) {
  for (const auto& [name, result] : results) {
    for (const auto& [other_name, other] : results) {
      EXPECT_LE(bound_of(result), score_of(other))
          << name << " misses what " << other_name << " finds:" << text_of(other.hypothesis);
    }
    EXPECT_LE(bound_of(result), brute.best_score.value_or(none))
        << name << " misses what brute force finds:" << text_of(brute.best);
    if (brute.complete) EXPECT_GE(score_of(result), brute.best_score.value_or(none)) << name;
  }
}

/// What the trials have put to the test, for the test report.
using Tally = std::map<std::string, int>;

void check_tiny(const RandomTask& random, int seed, Tally& tally) {
  const task::Task task = random.text.read();
  const std::vector<SpaceRule> rules = whole_space(task);
  const Result fast = learn_with(task, 1);
  const Result general = learn_by_general_path(task);
  const Result shortcuts = learn_by_shortcuts(task, 1);
  const BruteForce brute = learn_by_brute_force(task, rules, sets_for_brute_force);
  EXPECT_TRUE(is_proved(fast) || fast.limit) << "learn() ends without a proof or a limit";
  expect_no_contradiction({{"learn()", fast},
                           {"the general path", general},
                           {"the shortcuts", shortcuts},
                           {"the planter", planted_in(task, random.planted)}},
                          brute);
  for (const Result* result : {&fast, &general, &shortcuts}) expect_within_bias(task, rules, *result);

  if (seed % 2 == 0) {
    const Result shared = learn_with(task, 2);
    if (is_proved(fast) && is_proved(shared)) {
      EXPECT_EQ(text_of(shared.hypothesis), text_of(fast.hypothesis)) << "two threads differ from one";
    }
  } else if (score_of(fast) != none) {
    EXPECT_LE(bound_of(learn_with(random.wider.read(), 1)), score_of(fast))
        << "this wider bias loses a solution:\n"
        << random.wider.to_string();
  }

  ++tally["tasks"];
  tally["proved_by_learn"] += is_proved(fast);
  tally["proved_by_shortcuts"] += is_proved(shortcuts);
  tally["proved_by_general_path"] += is_proved(general);
  tally["proved_by_brute_force"] += brute.complete;
  tally["unsatisfiable"] += general.status == Status::unsatisfiable;
  tally["several_rules"] += general.status == Status::optimal && general.hypothesis.size() > 1;
  const std::string learned = general.status == Status::optimal ? text_of(general.hypothesis) : "";
  tally["invents"] += learned.find("\ni") != std::string::npos;
}

void check_roomy(const RandomTask& random, int /*seed*/, Tally& tally) {
  const task::Task task = random.text.read();
  const Result shortcuts = learn_by_shortcuts(task, 1);
  const Result shared = learn_by_shortcuts(task, 2);
  const Result wider = learn_by_shortcuts(random.wider.read(), 1);
  expect_no_contradiction({{"the shortcuts", shortcuts}, {"the planter", planted_in(task, random.planted)}},
                          {});
  expect_within_bias(task, whole_space(task), shortcuts);
  EXPECT_EQ(text_of(shared.hypothesis), text_of(shortcuts.hypothesis)) << "two threads differ from one";
  EXPECT_LE(bound_of(wider), score_of(shortcuts)) << "this wider bias loses a solution:\n"
                                                  << random.wider.to_string();
  ++tally["roomy_tasks"];
  tally["roomy_tasks_proved"] += is_proved(shortcuts);
}

class Property : public testing::TestWithParam<std::string> {
 protected:
  static void run(void (*check)(const RandomTask&, int, Tally&), Size size, int trials) {
    Tally tally;
    for (const int seed : seeds(trials)) {
      SCOPED_TRACE("seed " + std::to_string(seed));
      const RandomTask random = random_task(GetParam(), seed, size);
      SCOPED_TRACE("\n" + random.text.to_string());
      EXPECT_NO_THROW(check(random, seed, tally));
    }
    for (const auto& [name, count] : tally) RecordProperty(name, count);
  }
};

TEST_P(Property, AllSearchesAgree) {
  run(check_tiny, Size::tiny, 3);
}

TEST_P(Property, ShortcutsNeverMissThePlantedHypothesis) {
  run(check_roomy, Size::roomy, 1);
}

INSTANTIATE_TEST_SUITE_P(Random, Property, testing::ValuesIn(categories()),
                         [](const auto& category) { return category.param; });

}  // namespace
}  // namespace surmise::test
