// Explanations against what they explain: rule costs against the enumerator, and derivations against the
// solver.
#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <random>
#include <set>

#include "surmise/surmise.hpp"

namespace surmise {
namespace {

std::map<std::string, Score> rules_of(const Task& task, Score cost_limit) {
  std::map<std::string, Score> rules;
  task.for_each_rule(cost_limit, [&](const Rule& rule) {
    rules.emplace(rule.text, rule.cost);
    return rules.size() < 3000;
  });
  return rules;
}

Task sample(const std::string& name, const ReadOptions& options = {}) {
  return Task::read({Input::file(SURMISE_SOURCE_DIR "/data/" + name)}, options);
}

TEST(ExplainRule, GivesEveryRuleOfASpaceItsCostInTermsThatAddUp) {
  for (const char* name :
       {"gaps.task", "access.las", "coin.las", "colouring.las", "lamps.las", "birds.lp", "islands"}) {
    const Task task = sample(name);
    const std::map<std::string, Score> rules = rules_of(task, 14);
    EXPECT_FALSE(rules.empty()) << name;
    for (const auto& [text, cost] : rules) {
      const RuleExplanation explanation = task.explain_rule(text);
      ASSERT_EQ(explanation.cost, cost) << name << ": " << text << ' ' << explanation.obstacle;
      EXPECT_EQ(explanation.rule, text);
      Score sum = 0;
      for (const CostTerm& term : explanation.terms) sum += term.times * term.each;
      EXPECT_EQ(sum, cost) << text;
    }
  }
}

TEST(ExplainRule, NamesTheLimitOfExactlyTheRulesThatItKeepsOut) {
  const std::map<std::string, Score> wide = rules_of(sample("gaps.task"), 11);
  ASSERT_LT(wide.size(), 3000);
  const std::pair<std::string, std::string> limits[] = {
      {"maxvars", "2"}, {"maxliterals", "2"}, {"maxuseppred", "1"}, {"maxusenpred", "0"}};
  for (const auto& limit : limits) {
    const Task task = sample("gaps.task", {.settings = {limit}});
    const std::map<std::string, Score> narrow = rules_of(task, 11);
    ASSERT_LT(narrow.size(), wide.size());
    for (const auto& [text, cost] : wide) {
      const RuleExplanation explanation = task.explain_rule(text);
      ASSERT_EQ(explanation.cost.has_value(), narrow.contains(text)) << text;
      EXPECT_EQ(explanation.obstacle.find(limit.first) != std::string::npos, !explanation.cost) << text;
    }
  }
}

constexpr int predicates = 5;
constexpr int values = 3;

/// Recursive and stratified, with arithmetic, intervals, pools, anonymous variables and aggregates.
std::string random_program(std::mt19937& random) {
  const auto below = [&](int count) { return static_cast<int>(random() % count); };
  const auto pick = [&](std::vector<std::string> texts) {
    return texts[below(static_cast<int>(texts.size()))];
  };
  const auto atom = [&](int count, const std::string& term) {
    return 'p' + std::to_string(below(count)) + '(' + term + ')';
  };
  std::string text = "#const k = 2. n(1..3). " + atom(predicates, "1") + ". " + atom(predicates, "k") + ".\n";
  for (int rule = 0; rule < 7; ++rule) {
    const int level = below(predicates);
    text += 'p' + std::to_string(level) + '(' + pick({"X", "X", "Y", "(X*Y)\\3+1", "X;Y"}) + ") :- ";
    if (level > 0) {
      text += pick({"", "not " + atom(level, "X") + ", ", "not " + atom(level, "Y+1") + ", ",
                    "#count { Z : " + atom(level, "Z") + " } >= X, "});
    }
    text += pick({"", "X < Y, ", "X = Y+1, "});
    text += atom(level + 1, pick({"X", "Y", "_", "X+1", "1..2", "X;k"})) + ", n(X), n(Y).\n";
  }
  return text;
}

/// Checks that each claim is true, and that no atom is derived from itself.
void check_tree(const Reason& reason, const std::set<std::string>& model, std::set<std::string> deriving) {
  const std::string atom = reason.text.substr(0, reason.text.find(' '));
  const std::string claim = reason.text.substr(atom.size());
  if (claim.starts_with(" holds") || claim == " is a fact") {
    EXPECT_TRUE(model.contains(atom)) << reason.text;
    EXPECT_TRUE(deriving.insert(atom).second) << atom << " supports itself";
    EXPECT_EQ(reason.because.size(), claim == " holds" ? 1 : 0) << reason.text;
    if (claim == " is a fact" && atom[0] == 'p') EXPECT_TRUE(model.contains("fact(" + atom + ")")) << atom;
  } else if (claim.starts_with(" does not hold")) {
    EXPECT_FALSE(model.contains(atom)) << reason.text;
    deriving.clear();
  } else if (reason.text.starts_with("not by ")) {
    ASSERT_EQ(reason.because.size(), 1) << reason.text;
    EXPECT_TRUE(reason.because[0].text.starts_with("it fails at "));
  }
  for (const Reason& inner : reason.because) check_tree(inner, model, deriving);
}

TEST(Explain, SaysOnlyWhatIsTrueOfRandomPrograms) {
  int derived = 0;
  int failed = 0;
  for (unsigned seed = 0; seed < 60; ++seed) {
    std::mt19937 random(seed);
    const std::string program = random_program(random);
    SCOPED_TRACE(program);
    std::set<std::string> model;
    const auto keep = [&](const std::string& before, const std::string& after) -> SolveOptions {
      return {.on_answer = [&model, before, after](const AnswerSet& answer) {
        for (const std::string& atom : answer.atoms) model.insert(before + atom + after);
      }};
    };
    solve_program({Input::text(program)}, keep("", ""));
    solve_program({Input::text(program.substr(0, program.find('\n')))}, keep("fact(", ")"));
    const Task task = Task::build({.head_modes = {"unused"}, .examples = {{}}});
    for (int i = 0; i < predicates * values; ++i) {
      const std::string atom = 'p' + std::to_string(i / values) + '(' + std::to_string(i % values + 1) + ')';
      const Reason tree = task.explain(Input::text(program), {.atom = atom}).at(0).because.at(0);
      EXPECT_TRUE(tree.text.starts_with(atom + ' '));
      check_tree(tree, model, {});
      if (!tree.because.empty()) ++(model.contains(atom) ? derived : failed);
    }
  }
  EXPECT_GT(derived, 50);
  EXPECT_GT(failed, 50);
}

}  // namespace
}  // namespace surmise
