// The conflict-driven search on the cases that only it is sure to get right, and the single-example strategy.
#include "learn/driver/learn.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "learn/tasks.hpp"

namespace surmise::test {
namespace {

using learn::driver::Result;
using learn::driver::Status;
using Texts = std::vector<std::string>;

Result search(const std::string& text) {
  learn::driver::Options options;
  options.switches.turn_off(learn::Technique::column_generation);
  return learn::driver::learn(task_from(text), options, OwnRuntime().runtime);
}

Texts rules_of(const Result& result) {
  Texts rules;
  for (const evaluate::LearnedRule& rule : result.hypothesis) rules.push_back(rule.text);
  std::ranges::sort(rules);
  return rules;
}

TEST(ConflictSearch, LearnsAnEvenLoopSoThatEachExampleHasItsAnswerSet) {
  const Result result = search("#modeh(p). #modeh(q). #modeb(p). #modeb(q). #pos({p}, {q}). #pos({q}, {p}).");
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_EQ(rules_of(result), (Texts{"p :- not q.", "q :- not p."}));
}

TEST(ConflictSearch, RulesOutEveryAnswerSetThatANegativeExampleFits) {
  const Result result = search(R"(
    { a; b; c }.
    1 ~ :- a, b.
    1 ~ :- a, c.
    1 ~ :- a, not b, not c.
    1 ~ :- not b.
    4 ~ :- a.
    #pos({}, {b}).
    #neg({a}, {}).)");
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_EQ(result.hypothesis.size(), 3);
  EXPECT_EQ(result.lower_bound, 3);
}

TEST(ConflictSearch, GivesUpASoftExampleThatHasNoAnswerSet) {
  const Result result = search("1 ~ p. #pos({p}, {}). #pos(odd@2, {}, {}, {q :- p, not q.}).");
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_EQ(result.lower_bound, 3);
}

TEST(ConflictSearch, PrefersOneDearRuleToTheCheapOnesThatItFindsFirst) {
  const Result result = search("2 ~ a. 2 ~ b. 2 ~ c. 5 ~ { a; b; c }. 0 ~ d. #pos({a, b, c}, {}).");
  EXPECT_EQ(result.hypothesis.size(), 1);
  EXPECT_EQ(result.lower_bound, 5);
}

TEST(ConflictSearch, ProvesUnsatisfiabilityAndOffersTheBestPartialHypothesis) {
  const Result result = search(R"(
    1 ~ a.
    2 ~ b.
    1 ~ c.
    #max_penalty(3).
    #pos({c}, {}). #pos({a}, {}). #pos({b}, {}). #pos({a, b}, {}).)");
  EXPECT_EQ(result.status, Status::unsatisfiable);
  EXPECT_EQ(rules_of(result), (Texts{"a.", "b."}));
}

TEST(ConflictSearch, DoesNotGroundADearListedRuleThatItCanDoWithout) {
  const std::string task = "n(0). { r } :- p. 100 ~ n(X+1) :- n(X). #pos({r}, {}). ";
  for (const char* bias : {"#modeh(p).", "1 ~ p."}) EXPECT_EQ(rules_of(search(task + bias)), Texts{"p."});
}

TEST(ConflictSearch, TakesADearListedRuleBesideThoseOfTheModes) {
  const Result result = search("{ r } :- p, s. #modeh(p). 100 ~ s. #pos({r}, {}).");
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_EQ(rules_of(result), (Texts{"p.", "s."}));
}

TEST(ConflictSearch, CountsTheLearnableAtomsOfEveryContext) {
  const Result result = search(R"(
    { r } :- p(X,Y,Z).
    #modeh(p(var(t),var(t),var(t))). #modeb(1, e(var(t),var(t),var(t)), (positive)).
    #pos({r}, {}, {e(1,2,3).}). #pos({r}, {}, {e(X,X+1,X+2) :- X = 1..60.}).)");
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_EQ(result.statistics.uses_of(learn::Technique::bracket_pricing), 0);
}

TEST(ConflictSearch, TakesNoValuesFromAModeThatIsOnlyNegated) {
  const Result result = search(R"(
    q(1). { r } :- p(X). #modeh(p(f(var(t)))). #modeb(1, q(var(t)), (positive)). #modeb(1, p(var(t)), (negative)).
    #pos({r}, {}).)");
  EXPECT_EQ(rules_of(result), Texts{"p(f(A)) :- q(A)."});
}

/// Each example alone is explained by one literal, and both together only by two.
const std::string needs_both_examples = R"(
#background
t(1..3).
#target_predicate
p(t)
#relevant_predicates
q(t), r(t)
#Example(0)
#trace
q(1). r(1). r(2).
#valid_moves
p(1).
#Example(1)
#trace
q(1). q(2). q(3). r(3).
#valid_moves
p(3).
)";

Result learn_by(learn::driver::Strategy strategy, const std::string& text,
                const task::Settings& settings = {}) {
  return learn::driver::learn(task_from(text, {.settings = settings}), {.strategy = strategy},
                              OwnRuntime().runtime);
}

TEST(SingleExample, MissesWhatOnlyAllExamplesTogetherShow) {
  const Result single = learn_by(learn::driver::Strategy::single_example, needs_both_examples);
  EXPECT_EQ(single.status, Status::unknown);
  EXPECT_EQ(rules_of(single), Texts{"p(A) :- t(A), q(A)."});
  EXPECT_EQ(single.assessment->uncovered, std::vector<std::size_t>{1});

  const Result joint = learn_by(learn::driver::Strategy::joint, needs_both_examples);
  EXPECT_EQ(joint.status, Status::optimal);
  EXPECT_EQ(rules_of(joint), Texts{"p(A) :- t(A), q(A), r(A)."});
}

TEST(SingleExample, RaisesTheCostLimitUpToItsMaximumAndClaimsNoProof) {
  const std::string text =
      needs_both_examples + "#Example(2)\n#trace\nq(1). q(2). r(2). r(3).\n#valid_moves\np(2).";
  const Result result = learn_by(learn::driver::Strategy::single_example, text);
  EXPECT_EQ(result.status, Status::feasible);
  EXPECT_EQ(rules_of(result), Texts{"p(A) :- t(A), q(A), r(A)."});
  EXPECT_EQ(learn_by(learn::driver::Strategy::single_example, text, {.climit_max = 4}).status,
            Status::unknown);
}

}  // namespace
}  // namespace surmise::test
