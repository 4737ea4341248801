// The plain evaluator and the incumbent, on tasks whose answers can be told by eye.
#include <gtest/gtest.h>

#include "evaluate/evaluator.hpp"
#include "learn/driver/incumbent.hpp"
#include "learn/tasks.hpp"

namespace surmise::test {
namespace {

using evaluate::Evaluation;
using learn::driver::Status;
using Indices = std::vector<std::size_t>;

syntax::Program rules(const task::Task& task, const std::string& text) {
  return evaluate::parse_hypothesis(task, {{text}}, base::Budget());
}

Evaluation evaluate(const task::Task& task, const std::string& text) {
  const OwnRuntime own(2);
  return evaluate::Evaluator(task, own.runtime).evaluate(rules(task, text));
}

std::string facts_text(const task::Task& task, const std::vector<syntax::Symbol>& atoms) {
  std::string text;
  for (const syntax::Symbol atom : atoms) text += task.symbols->to_string(atom) + '.';
  return text;
}

const std::string closed_world = R"(
#background
t(1..4).
#target_predicate
p(t)
#relevant_predicates
q(t)
#Example(0)
#trace
q(4). q(3). q(1).
#valid_moves
p(1). p(2).
)";

TEST(Evaluator, NamesMissingAtomsAndStrays) {
  const task::Task task = task_from(closed_world);
  const Evaluation evaluation = evaluate(task, "p(X) :- q(X).");
  EXPECT_EQ(facts_text(task, evaluation.outcomes[0].missing), "p(2).");
  EXPECT_EQ(facts_text(task, evaluation.outcomes[0].extra), "p(3).p(4).");
  EXPECT_EQ(evaluation.assessment.hard_failures, 1);
  EXPECT_EQ(evaluation.assessment.wrong_atoms, 3);
  EXPECT_EQ(evaluation.confusion.precision(), 1.0 / 3);
  EXPECT_EQ(evaluation.confusion.recall(), 0.5);
  EXPECT_EQ(evaluation.confusion.f1(), 0.4);
  EXPECT_FALSE(evaluation.confusion.accuracy());
}

TEST(Evaluator, JudgesAllAtomsOfAnExampleInOneAnswerSet) {
  const task::Task task = task_from(closed_world);
  EXPECT_TRUE(evaluate(task, "{ p(1..4) }.").outcomes[0].covered());
  const Evaluation evaluation = evaluate(task, "1 { p(1..4) } 1.");
  EXPECT_TRUE(evaluation.outcomes[0].failed);
  EXPECT_EQ(evaluation.assessment.wrong_atoms, 1);
}

TEST(Evaluator, ChargesNoisyAtomsInTheBestAnswerSet) {
  const task::Task task = task_from(closed_world, {.noisy = true});
  const evaluate::Assessment assessment = evaluate(task, "3 { p(1..4) }. :~ p(1). [9]").assessment;
  EXPECT_EQ(assessment.hard_failures, 0);
  EXPECT_EQ(assessment.penalty, 1);
  EXPECT_EQ(assessment.uncovered, Indices{0});
  EXPECT_EQ(evaluate(task, ":- q(1).").assessment.hard_failures, 1);
}

TEST(Evaluator, CountsTheCasesOfPartialAndNegativeExamples) {
  const task::Task task = task_from(R"(
    #modeh(p).
    #pos(a@2, {p}, {q}, {r.}).
    #pos(b@3, {p}, {q}, {q.}).
    #neg(c@5, {p}, {}, {{r}.}).
    #neg(d, {}, {}, {r. :- p.}).
    #pos(e@7, {}, {}, {r. :- p.}).)");
  const Evaluation evaluation = evaluate(task, "p :- r.");
  EXPECT_EQ(evaluation.assessment.uncovered, (Indices{1, 2, 4}));
  EXPECT_EQ(evaluation.assessment.penalty, 15);
  EXPECT_FALSE(evaluation.outcomes[4].has_answer_set);
  EXPECT_EQ(evaluation.confusion.true_positives, 1);
  EXPECT_EQ(evaluation.confusion.true_negatives, 2);
  EXPECT_EQ(evaluation.confusion.false_positives, 2);
  EXPECT_EQ(evaluation.confusion.false_negatives, 2);
  EXPECT_EQ(evaluation.confusion.accuracy(), 3.0 / 7);
}

TEST(Evaluator, GroundsAnUnreadHeadOnlyWhereItIsObserved) {
  const task::Task task = task_from(R"(
    t(1..1000).
    #modeh(p(var(t), var(t), var(t), var(t))).
    #pos({p(1,2,3,4)}, {p(1,2,3,0)}).)");
  // In full the rule has 10^12 instances.
  EXPECT_TRUE(evaluate(task, "p(A,B,C,D) :- t(A), t(B), t(C), t(D).").outcomes[0].covered());
  EXPECT_THROW(evaluate(task, "p(A,B,C,D) :- t(A), t(B), t(C)."), base::InputError);
}

TEST(Evaluator, GroundsInFullAHeadThatSomethingReads) {
  const std::string examples = "t(1..2). #modeh(p(var(t))). #pos({p(1)}, {}).";
  for (const std::string reader : {":- p(2).", "-p(2)."}) {
    EXPECT_TRUE(evaluate(task_from(examples + reader), "p(X) :- t(X).").outcomes[0].failed) << reader;
    EXPECT_TRUE(evaluate(task_from(examples), "p(X) :- t(X)." + reader).outcomes[0].failed) << reader;
  }
}

TEST(Evaluator, ServesHypothesesWithNewPredicatesOneAfterAnother) {
  for (const int contexts : {1, 2, 50}) {
    std::string text = "seen :- helper. #modeh(p).";
    for (int i = 0; i < contexts; ++i) text += "#pos({seen}, {}, {n(" + std::to_string(i) + ").}).";
    const task::Task task = task_from(text);
    const OwnRuntime own(2);
    evaluate::Evaluator evaluator(task, own.runtime);
    EXPECT_EQ(evaluator.assess(rules(task, "p.")).hard_failures, contexts);
    EXPECT_EQ(evaluator.assess(rules(task, "helper :- n(0).")).hard_failures, contexts - 1);
    EXPECT_EQ(evaluator.assess(rules(task, "")).hard_failures, contexts);
  }
}

TEST(Evaluator, PredictsATraceValidIfSomeAnswerSetAllowsItsMoves) {
  const task::Task task = task_from(R"(
#background
cell(1..3). time(0..2).
#target_predicate
valid_move(cell, time)
#relevant_predicates
agent_at(cell, time)
#Example(0)
#trace
agent_at(1,0).
#valid_moves
valid_move(2,0).
#Test(0)
#trace
agent_at(1,0). agent_at(2,1). agent_at(3,2).
#Test(1)
#trace
agent_at(1,0). agent_at(3,1).
)");
  const OwnRuntime own;
  evaluate::Evaluator evaluator(task, own.runtime);
  EXPECT_EQ(evaluator.predict(rules(task, "{ valid_move(C+1,T) } :- agent_at(C,T).")),
            (std::vector{true, false}));
  EXPECT_EQ(evaluator.predict(rules(task, "valid_move(3,0).")), (std::vector{false, true}));
}

TEST(Incumbent, RanksPartialHypothesesBelowCoversAndNeedsABoundForOptimal) {
  const task::Task task =
      task_from("#modeh(p). #max_penalty(9). #pos({p}, {}). #pos({q, r}, {}). #pos(s@4, {s}, {}).");
  const OwnRuntime own;
  std::vector<std::string> reported;
  const auto note = [&](const learn::driver::Result& result) {
    reported.push_back(result.hypothesis.front().text);
  };
  const learn::Control control;
  learn::driver::Incumbent incumbent(task, {.on_better = note}, control, own.runtime);
  EXPECT_FALSE(incumbent.result().assessment);

  EXPECT_FALSE(incumbent.offer({{"q.", 1}}));
  EXPECT_FALSE(incumbent.offer({{"p.", 3}}));
  EXPECT_FALSE(incumbent.offer({{"p. q.", 5}}));
  EXPECT_FALSE(incumbent.offer({{"p. r.", 4}}));
  EXPECT_FALSE(incumbent.offer({{"p. q. r. s.", 10}}));
  EXPECT_EQ(incumbent.result().status, Status::unknown);
  EXPECT_EQ(incumbent.offer({{"p. q. r.", 3}}), 7);
  EXPECT_EQ(incumbent.offer({{"s. r. q. p.", 8}}), 8);
  EXPECT_EQ(reported, (std::vector<std::string>{"q.", "p.", "p. q.", "p. r.", "p. q. r."}));

  incumbent.raise_lower_bound(6);
  EXPECT_EQ(incumbent.result().status, Status::feasible);
  EXPECT_FALSE(incumbent.done());
  incumbent.raise_lower_bound(7);
  EXPECT_EQ(incumbent.result().status, Status::optimal);
  EXPECT_EQ(incumbent.result().lower_bound, 7);
  EXPECT_TRUE(incumbent.done());
}

}  // namespace
}  // namespace surmise::test
