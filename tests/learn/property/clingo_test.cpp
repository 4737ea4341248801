// The plain evaluator, which every other property trusts, against the answer sets that clingo lists.
#include "support/clingo.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>

#include "evaluate/evaluator.hpp"
#include "learn/property/brute_force.hpp"
#include "learn/property/random_task.hpp"
#include "support/dice.hpp"
#include "support/runtime.hpp"
#include "syntax/print.hpp"

namespace surmise::test {
namespace {

using task::Score;

/// The penalty of the wrong atoms, or nothing if the answer set does not fit.
std::optional<Score> fit(const syntax::Symbols& symbols, const task::Example& example,
                         const AnswerSet& answer) {
  std::vector<Score> wrong;
  std::set<std::string> unobserved = answer.atoms;
  for (const task::Observation& observation : example.observations) {
    const std::string atom = symbols.to_string(observation.atom);
    if (answer.atoms.contains(atom) != observation.holds) wrong.push_back(observation.penalty);
    unobserved.erase(atom);
  }
  for (const std::string& atom : unobserved) {
    const auto is_named = [&](syntax::Signature closed) {
      return symbols.text(closed.name) == atom.substr(0, atom.find('('));
    };
    if (std::ranges::any_of(example.closed, is_named)) wrong.push_back(example.unlisted_penalty);
  }
  if (std::ranges::count(wrong, task::hard) > 0) return std::nullopt;
  return std::accumulate(wrong.begin(), wrong.end(), Score{0});
}

void expect_same_as_clingo(const task::Task& task, const evaluate::Hypothesis& hypothesis) {
  const OwnRuntime own;
  const syntax::Program rules = evaluate::parse_hypothesis(task, hypothesis, own.budget);
  const evaluate::Evaluation evaluation = evaluate::Evaluator(task, own.runtime).evaluate(rules);
  std::string shared = syntax::to_string(*task.symbols, task.background);
  for (const evaluate::LearnedRule& rule : hypothesis) shared += rule.text + '\n';
  for (std::size_t context = 0; context < task.contexts.size(); ++context) {
    const std::string program = shared + syntax::to_string(*task.symbols, task.contexts[context]);
    const ClingoResult clingo = run_clingo(program, "2000 --opt-mode=ignore");
    ASSERT_TRUE(clingo.accepted) << program << clingo.output;
    if (clingo.answers.size() == 2000) continue;
    for (std::size_t i = 0; i < task.examples.size(); ++i) {
      const task::Example& example = task.examples[i];
      if (static_cast<std::size_t>(example.context) != context) continue;
      std::optional<Score> least;
      for (const AnswerSet& answer : clingo.answers) {
        if (const auto penalty = fit(*task.symbols, example, answer))
          least = std::min(least.value_or(*penalty), *penalty);
      }
      const evaluate::Outcome& outcome = evaluation.outcomes[i];
      EXPECT_EQ(outcome.has_answer_set, !clingo.answers.empty()) << program;
      EXPECT_EQ(outcome.failed, least.has_value() != example.positive) << "example " << i << '\n' << program;
      EXPECT_EQ(outcome.penalty, outcome.failed ? example.penalty : least.value_or(0)) << program;
    }
  }
}

TEST(Evaluator, AgreesWithClingoOnRandomTasks) {
  const std::vector<std::string> names = categories();
  for (const int seed : seeds(28)) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    const TaskText text = random_task(names[seed % names.size()], seed).text;
    SCOPED_TRACE("\n" + text.to_string());
    const task::Task task = text.read();
    const std::vector<SpaceRule> rules = whole_space(task);
    // The best of the cheap hypotheses covers much; a random rule then upsets some of it.
    evaluate::Hypothesis hypothesis = learn_by_brute_force(task, rules, 300).best;
    Dice dice(seed);
    for (int count = dice.between(0, 2); count > 0 && !rules.empty(); --count) {
      hypothesis.push_back(dice.pick(rules).rule);
    }
    expect_same_as_clingo(task, hypothesis);
  }
}

}  // namespace
}  // namespace surmise::test
