// Random tasks with choice heads, weak constraints and orderings, against brute force, the definition and
// clingo.
#include <gtest/gtest.h>

#include <algorithm>
#include <map>

#include "evaluate/evaluator.hpp"
#include "learn/property/claims.hpp"
#include "learn/property/guessing_task.hpp"
#include "learn/property/ilasp_task.hpp"
#include "space/recognize.hpp"
#include "space/written_rule.hpp"
#include "support/clingo.hpp"
#include "support/runtime.hpp"
#include "syntax/arithmetic.hpp"
#include "syntax/print.hpp"

namespace surmise::test {
namespace {

/// What the best hypothesis and the task have shown of each feature.
void count_features(const task::Task& task, const evaluate::Hypothesis& best,
                    std::map<std::string, int>& tally) {
  const std::string text = text_of(best);
  for (const auto& [name, mark] : std::map<std::string, std::string>{{"choices", " }"},
                                                                     {"two_elements", "; "},
                                                                     {"conditions", " : "},
                                                                     {"weak", ":~"},
                                                                     {"levels", "@2"}})
    tally[name] += text.find(mark) != std::string::npos ? 1 : 0;
  tally["filters"] += task.bias.filter ? 1 : 0;
  tally["final_bias"] += task.bias.final_cost ? 1 : 0;
  for (const task::Ordering& ordering : task.orderings) {
    ++tally[(ordering.is_brave ? "brave_" : "cautious_") +
            std::to_string(static_cast<int>(ordering.relation)) +
            (ordering.penalty == task::hard ? "" : "_soft")];
  }
}

TEST(Ilasp, AgreesWithBruteForceWhateverIsSwitchedOff) {
  constexpr int most_sets = 150;
  constexpr std::size_t usual = 700;
  const std::vector<int> all = seeds(usual);
  std::map<std::string, int> tally;
  for (const int seed : all) {
    const RandomTask random = ilasp_task(seed);
    SCOPED_TRACE("seed " + std::to_string(seed) + '\n' + random.text.to_string());
    const task::Task task = random.text.read();
    const std::vector<SpaceRule> rules = whole_space(task);
    Dice dice(seed);
    Setting staged = without(learn::Technique::preference_search);
    staged.tuning.first_pool = 1;
    staged.tuning.refutations_before_partition = 0;
    Setting small = without(learn::Technique::column_generation,
                            dice.percent(70) ? without(learn::Technique::generate_and_test) : Setting());
    small.tuning.generating_head_start = 0;
    small.tuning.leading_factor = 100;
    Claims claims(task, rules);
    bool proved_by_all = true;
    for (Setting setting : {Setting(), staged, small, random_setting(dice), plainest()}) {
      setting.limit = {.passes = 4000, .tick_period = 256};
      setting.tuning.hand_over_small_after = 30'000;
      const Result result = learn_with(task, setting);
      claims.add(setting.to_string(), result);
      proved_by_all = proved_by_all && is_proved(result);
      for (const auto technique : {learn::Technique::preference_search, learn::Technique::twin_columns,
                                   learn::Technique::generate_and_test, learn::Technique::repair_search,
                                   learn::Technique::backbones})
        tally[std::string(name_of(technique))] += result.statistics.uses_of(technique) != 0 ? 1 : 0;
    }
    const BruteForce truth = learn_by_brute_force(task, rules, most_sets);
    if (truth.best_score) claims.add_witness("brute force", truth.best);
    if (!task.bias.final_cost) claims.add_witness("the planter", random.planted);
    claims.expect_consistent();
    if (HasFailure()) return;
    tally["proved_by_all"] += proved_by_all ? 1 : 0;
    tally["settled_by_brute_force"] += truth.complete ? 1 : 0;
    if (truth.complete) count_features(task, truth.best, tally);
  }
  for (const auto& [name, count] : tally) RecordProperty(name, count);
  if (all.size() < usual) return;
  EXPECT_GT(tally["proved_by_all"] * 10, std::ssize(all) * 9);
  EXPECT_GT(tally["settled_by_brute_force"] * 2, std::ssize(all));
  // That is six relations of two kinds, hard and soft, and the other features.
  EXPECT_EQ(tally.size(), 24U + 14U);
  for (const auto& [name, count] : tally) EXPECT_GT(count, 0) << name << " is not put to the test";
}

/// The costs that clingo gives to the answer sets that fit the example. A constant on each level makes them
/// comparable.
std::set<std::vector<std::int64_t>> clingo_costs(const task::Task& task, std::size_t index,
                                                 const std::string& rules) {
  const syntax::Symbols& symbols = *task.symbols;
  const task::Example& example = task.examples[index];
  std::string program = syntax::to_string(symbols, task.background) + rules +
                        ":~ L = 0..3. [1@L, padding]\n" +
                        syntax::to_string(symbols, task.contexts[static_cast<std::size_t>(example.context)]);
  for (const task::Observation& seen : example.observations)
    program += (seen.holds ? ":- not " : ":- ") + symbols.to_string(seen.atom) + ".\n";
  const ClingoResult result = run_clingo(program);
  EXPECT_TRUE(result.accepted) << program << result.output;
  std::set<std::vector<std::int64_t>> costs;
  for (const AnswerSet& answer : result.answers) costs.insert(answer.costs);
  return costs;
}

TEST(Ilasp, TheEvaluatorAgreesWithClingo) {
  std::size_t orderings = 0;
  for (const int seed : seeds(30)) {
    const RandomTask random = ilasp_task(seed);
    const task::Task task = random.text.read();
    Dice dice(seed);
    evaluate::Hypothesis hypothesis = random.planted;
    hypothesis.push_back(dice.pick(random.rules).rule);
    SCOPED_TRACE("seed " + std::to_string(seed) + '\n' + random.text.to_string() + text_of(hypothesis));
    const OwnRuntime own;
    const evaluate::Assessment found = evaluate::Evaluator(task, own.runtime)
                                           .assess(evaluate::parse_hypothesis(task, hypothesis, own.budget));
    std::vector<std::set<std::vector<std::int64_t>>> costs;
    for (std::size_t i = 0; i < task.examples.size(); ++i) {
      costs.push_back(clingo_costs(task, i, text_of(hypothesis)));
      EXPECT_EQ(std::ranges::binary_search(found.uncovered, i),
                costs.back().empty() == task.examples[i].positive)
          << i;
    }
    for (std::size_t i = 0; i < task.orderings.size(); ++i, ++orderings) {
      const task::Ordering& ordering = task.orderings[i];
      std::set<bool> verdicts;
      for (const auto& left : costs[ordering.left]) {
        for (const auto& right : costs[ordering.right])
          verdicts.insert(syntax::holds(ordering.relation, left <=> right));
      }
      EXPECT_EQ(std::ranges::binary_search(found.unmet, i),
                ordering.is_brave ? !verdicts.contains(true) : verdicts.contains(false))
          << i;
    }
  }
  EXPECT_GT(orderings, 0U);
}

TEST(Ilasp, GivesTheSameHypothesisOnAnyNumberOfThreads) {
  for (const int seed : seeds(80)) {
    const RandomTask random = ilasp_task(seed);
    SCOPED_TRACE("seed " + std::to_string(seed) + '\n' + random.text.to_string());
    Dice dice(seed);
    Setting setting = random_setting(dice);
    const Result alone = learn_with(random.text.read(), setting);
    setting.threads = 3;
    const Result together = learn_with(random.text.read(), setting);
    if (!is_proved(alone) || !is_proved(together)) continue;
    ASSERT_EQ(text_of(alone.hypothesis), text_of(together.hypothesis));
  }
}

/// Whether each rule costs something and has one spelling, so that sets of rules can be compared by their
/// texts.
bool has_plain_space(const task::Task& task, const std::vector<SpaceRule>& rules) {
  const OwnRuntime own;
  return std::ranges::all_of(rules, [&](const SpaceRule& one) {
    const bool is_listed = std::ranges::count(task.bias.listed, one.rule.text, &task::ListedRule::text) != 0;
    std::set<std::vector<std::uint32_t>> spellings;
    const syntax::Program parsed = space::parse_rule(task, one.rule.text, own.budget);
    space::for_each_spelling(task, space::as_modes_have_it(task, parsed, own.runtime), own.budget,
                             [&](const space::Rule& rule) {
                               std::vector<std::uint32_t> modes{rule.head.mode};
                               for (const space::Literal& literal : rule.body) modes.push_back(literal.mode);
                               spellings.insert(std::move(modes));
                             });
    return one.rule.cost > 0 && spellings.size() == (is_listed ? 0 : 1);
  });
}

std::multiset<std::set<std::string>> as_sets(const std::vector<evaluate::Hypothesis>& hypotheses) {
  std::multiset<std::set<std::string>> sets;
  for (const evaluate::Hypothesis& hypothesis : hypotheses) {
    std::set<std::string> texts;
    for (const evaluate::LearnedRule& rule : hypothesis) texts.insert(unnumbered(rule).text);
    sets.insert(std::move(texts));
  }
  return sets;
}

TEST(Optima, AreThoseOfBruteForce) {
  constexpr int most_sets = 300;
  const std::vector<std::string> names = categories();
  int with_several = 0;
  for (const int seed : seeds(240)) {
    const RandomTask random = seed % 3 == 0 ? ilasp_task(seed)
                              : seed % 6 == 1
                                  ? guessing_task(seed)
                                  : random_task(names[seed / 3 % names.size()], seed, Size::micro);
    SCOPED_TRACE("seed " + std::to_string(seed) + '\n' + random.text.to_string());
    const task::Task task = random.text.read();
    const std::vector<SpaceRule> rules = whole_space(task);
    if (!has_plain_space(task, rules)) continue;
    const BruteForce truth = learn_by_brute_force(task, rules, most_sets, true);
    if (!truth.complete || !truth.best_score) continue;
    Dice dice(seed);
    Setting setting = dice.percent(50) ? Setting() : random_setting(dice);
    setting.optima = 0;
    Result result = learn_with(task, setting);
    if (result.limit) continue;
    ASSERT_TRUE(result.has_all_optima) << setting.to_string();
    result.other_optima.push_back(result.hypothesis);
    const auto listed = as_sets(result.other_optima);
    const auto optima = as_sets(truth.optima);
    ASSERT_TRUE(std::ranges::includes(optima, listed)) << setting.to_string();
    for (const std::set<std::string>& optimum : optima) {
      const auto is_part = [&](const std::set<std::string>& one) {
        return std::ranges::includes(optimum, one);
      };
      ASSERT_TRUE(std::ranges::any_of(listed, is_part)) << setting.to_string();
    }
    with_several += truth.optima.size() > 1 ? 1 : 0;
  }
  RecordProperty("with_several", with_several);
  EXPECT_GT(with_several, 0);
}

}  // namespace
}  // namespace surmise::test
