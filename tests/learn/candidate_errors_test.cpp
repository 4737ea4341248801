// A rule that is merely tried never turns a task into an error, be it by overflow, a head cycle, or recursion
// through an aggregate or a condition.
#include <gtest/gtest.h>

#include <algorithm>

#include "evaluate/evaluator.hpp"
#include "learn/conflict/search.hpp"
#include "learn/driver/incumbent.hpp"
#include "learn/driver/learn.hpp"
#include "learn/tasks.hpp"
#include "support/dice.hpp"

namespace surmise::test {
namespace {

using learn::driver::Result;
using learn::driver::Status;
using Rules = std::vector<std::string>;

Result by_conflicts(const task::Task& task) {
  const OwnRuntime own;
  const learn::Control control;
  learn::driver::Incumbent incumbent(task, {}, control, own.runtime);
  learn::conflict::ConflictSearch search(task, incumbent, control, own.runtime);
  while (!incumbent.done()) search.step();
  return incumbent.result();
}

/// Both the whole learner and the complete search alone must prove these rules optimal.
void expect_learned(const std::string& text, const Rules& expected) {
  const task::Task task = task_from(text);
  for (const Result& result : {learn::driver::learn(task, {}, OwnRuntime().runtime), by_conflicts(task)}) {
    Rules rules;
    for (const evaluate::LearnedRule& rule : result.hypothesis) rules.push_back(rule.text);
    std::ranges::sort(rules);
    EXPECT_EQ(result.status, Status::optimal);
    EXPECT_EQ(rules, expected);
  }
}

TEST(CandidateErrors, ACandidateMayOverflow) {
  expect_learned(R"(
    side(3; 5; 70000). fenced(5).
    { taxed } :- vast(_).
    #modeh(vast(var(side))).
    #modeb(fenced(var(side))). #modeb(var(side) * var(side) > 10000).
    #maxv(1).
    #pos({vast(5)}, {vast(3)}).)",
                 {"vast(A) :- fenced(A)."});
}

TEST(CandidateErrors, ALearnedRuleMayRestOnAWrappedResult) {
  // The square of 65536 wraps to 0, and that of 50000 to a negative number.
  expect_learned(R"(
    side(3; 50000; 65536).
    #modeh(vast(var(side))).
    #modeb(var(side) * var(side) < 1). #modeb(not side(var(side))).
    #maxv(1).
    #pos({vast(50000), vast(65536)}, {vast(3)}).)",
                 {"vast(A) :- side(A), A*A < 1."});
}

TEST(CandidateErrors, TheUsersRuleMayOverflowOnAnAtomOfACandidate) {
  const std::string rules = "big(X*X) :- vast(X). 1 ~ vast(65536). 2 ~ vast(3). 5 ~ vast(0).\n";
  expect_learned(rules + "#pos({big(9)}, {}).", {"vast(3)."});
  expect_learned(rules + "#pos({big(0)}, {}).", {"vast(65536)."});
  expect_learned(rules + "ok :- vast(_). #pos({ok}, {}). #neg({big(0)}, {}).", {"vast(3)."});
}

TEST(CandidateErrors, OverflowIsAnErrorOnlyUnderTheEmptyHypothesis) {
  const task::Task task = task_from("n(65536). big(X*X) :- n(X). 1 ~ a. #pos({big(0)}, {}).");
  const OwnRuntime own;
  const syntax::Program none;
  const syntax::Program some = evaluate::parse_hypothesis(task, {{"a.", 1}}, own.budget);
  evaluate::Evaluator evaluator(task, own.runtime);
  EXPECT_TRUE(evaluator.assess(some).uncovered.empty());
  EXPECT_THROW(evaluator.assess(none), base::InputError);
  EXPECT_EQ(own.warnings.all().size(), 1U);
  EXPECT_THROW(learn::driver::learn(task, {}, own.runtime), base::InputError);
}

TEST(CandidateErrors, CandidatesMayMakeAHeadCycle) {
  const std::string bias = "tea; coffee. #modeh(tea). #modeh(coffee). #modeb(tea). #modeb(coffee).\n";
  expect_learned(
      bias + "#modeb(party). #pos({tea, coffee}, {}, {party.}). #pos({}, {tea}). #pos({}, {coffee}).",
      {"coffee :- party.", "tea :- party."});
}

TEST(CandidateErrors, TheBestHypothesisMayNeedAHeadCycle) {
  expect_learned("a; b. 1 ~ a :- b. 1 ~ b :- a. 3 ~ a. 3 ~ b. #pos({a, b}, {}).", {"a :- b.", "b :- a."});
  expect_learned("a :- b. b :- a. 1 ~ a; b. 2 ~ a. #pos({a, b}, {}).", {"a; b."});
}

TEST(CandidateErrors, ADisjunctionOnAHeadCycleMayAlwaysHold) {
  expect_learned("a; b. a; c :- a. 1 ~ a :- b. 1 ~ b :- a. 3 ~ b. #pos({a, b}, {}).", {"a :- b.", "b :- a."});
}

TEST(CandidateErrors, ANegativeExampleMayFailOnlyThroughAHeadCycle) {
  expect_learned(R"(
    a :- b, tied. b :- a, tied. some :- a. some :- b.
    1 ~ a; b.
    3 ~ a :- not tied.
    #pos({some}, {}).
    #neg({a, b}, {}, {tied.}).)",
                 {"a :- not tied."});
}

TEST(CandidateErrors, AHeadCycleMayLieBelowWhatIsLearned) {
  expect_learned(R"(
    a; b. a :- b. b :- a.
    #modeh(p). #modeb(a). #modeb(c).
    #pos({p}, {}, {c.}). #pos({}, {p}).)",
                 {"p :- c."});
}

TEST(CandidateErrors, CandidatesMayRecurseThroughAnAggregateOrACondition) {
  const std::string rules = " 1 ~ b :- a. 1 ~ c :- b. 1 ~ b :- c. 5 ~ b. #pos({a, b}, {}).";
  expect_learned("a :- #count{1 : b; 2 : c} != 1." + rules, {"b :- a.", "b :- c.", "c :- b."});
  expect_learned("a :- #sum{1 : c; -1 : b} >= 0." + rules, {"b :- a.", "c :- b."});
  expect_learned("a :- c : b." + rules, {"b :- a.", "c :- b."});
  expect_learned("a; d : b." + rules, {"b :- a."});
}

class LoopyTask {
 public:
  explicit LoopyTask(int seed) : dice_(seed) {
    for (int i = 1 + below(3); i > 0; --i) text += rule() + "\n";
    for (int i = 0; i < 5; ++i) {
      listed.push_back({rule(), 1 + below(3)});
      text += std::to_string(listed.back().cost) + " ~ " + listed.back().text + "\n";
    }
    for (int i = 1 + below(3); i > 0; --i) {
      text += (below(2) == 0 ? "#pos(e" : "#neg(e") + std::to_string(i);
      text += below(3) == 0 ? "" : "@" + std::to_string(2 + below(6));
      text +=
          one_of({", {a, b}, {}", ", {a}, {}", ", {b, c}, {}", ", {b}, {c}", ", {a, b, c}, {}", ", {}, {a}"});
      text += one_of({").\n", ").\n", ", {a :- b. b :- a.}).\n", ", {{c}.}).\n"});
    }
  }

  std::string text;
  evaluate::Hypothesis listed;

 private:
  int below(int bound) { return dice_.between(0, bound - 1); }
  std::string one_of(const Rules& texts) { return dice_.pick(texts); }
  std::string rule() {
    return one_of({"a; b.", "a; b.", "a; b; c.", "b; c :- a.", "a; b : c.", "a :- b.", "a :- b.", "b :- a.",
                   "b :- a.", "c :- b.", "a :- c.", "b :- a, c.", "c :- not a.", "{c}.", ":- not c.",
                   ":- a, not b.", "a :- b : c.", "c :- {a; b} != 1.", "a :- #sum{1 : b; -1 : c} >= 0."});
  }

  Dice dice_;
};

TEST(CandidateErrors, TheSearchFindsTheBestSubsetOfRulesThatLoop) {
  for (const int seed : seeds(150)) {
    const LoopyTask loopy(seed);
    SCOPED_TRACE(loopy.text);
    const task::Task task = task_from(loopy.text);
    const OwnRuntime own;
    evaluate::Evaluator evaluator(task, own.runtime);
    std::optional<task::Score> least;
    for (unsigned subset = 0; subset < 1U << loopy.listed.size(); ++subset) {
      evaluate::Hypothesis hypothesis;
      task::Score cost = 0;
      for (std::size_t i = 0; i < loopy.listed.size(); ++i) {
        if ((subset >> i & 1) != 0) cost += hypothesis.emplace_back(loopy.listed[i]).cost;
      }
      if (least && cost >= *least) continue;
      const auto assessment = evaluator.assess(evaluate::parse_hypothesis(task, hypothesis, own.budget));
      if (assessment.hard_failures == 0 && (!least || cost + assessment.penalty < *least)) {
        least = cost + assessment.penalty;
      }
    }
    const Result result = by_conflicts(task);
    ASSERT_EQ(result.status, least ? Status::optimal : Status::unsatisfiable);
    if (least) {
      ASSERT_EQ(result.lower_bound, *least);
    }
  }
}

}  // namespace
}  // namespace surmise::test
