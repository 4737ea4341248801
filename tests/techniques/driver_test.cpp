// The techniques of learn/driver, on each side of their conditions.
#include "techniques/harness.hpp"
#include "techniques/tasks.hpp"

namespace surmise::learn::cases {
namespace {

TEST(ColumnGeneration, TakesAStratifiedTop) {
  acts(column_generation, 3, birds);
}

TEST(ColumnGeneration, LeavesAChoiceAboveALearnableAtom) {
  stays_out(column_generation, 1, "{ q } :- p. #modeh(p). #pos({q}, {}). #pos({}, {q}).");
}

TEST(ColumnGeneration, LeavesALoopAboveALearnableAtom) {
  stays_out(column_generation, 1, "a :- p, not b. b :- not a. #modeh(p). #pos({a}, {}). #pos({b}, {}).");
}

TEST(ColumnGeneration, TakesAContextWithFewAnswerSets) {
  acts(column_generation, 1, "{ c(1..2) }. #modeh(p). #pos({p, c(1)}, {c(2)}).");
}

TEST(ColumnGeneration, LeavesAContextWithTooManyAnswerSets) {
  stays_out(
      column_generation, 1,
      Case("{ c(1..2) }. #modeh(p). #pos({p, c(1)}, {c(2)}).").tuned(&Tuning::most_worlds_per_context, 3));
}

// `p(A) :- n(B), A = B + 1.` derives an atom that no grounding of the task holds.
TEST(ColumnGeneration, LeavesValuesThatABodyComputes) {
  stays_out(column_generation, 3, R"(
    n(1). ok :- p(X), X > 1. #pos({ok}, {}). #maxv(2).
    #modeh(p(var(t))). #modeb(1, n(var(t)), (positive)). #modeb(1, var(t) = var(t) + 1).)");
}

TEST(ColumnGeneration, HandsOverForACheaperListedRule) {
  acts(column_generation, 1, "1 ~ p :- s. #modeh(p). #modeb(s). #pos({p}, {}, {s.}). #pos({}, {p}).");
}

// The best hypothesis is `p. r :- q.`
TEST(ColumnGeneration, HandsOverForABodyThatReadsTheTop) {
  const std::string feedback =
      "q :- p, s. #modeh(p). #modeh(r). #modeb(q). #pos({r}, {}, {s.}). #pos({}, {r}).";
  acts(column_generation, 3, Case(feedback).without(bracket_pricing));
  // Where the conflict-driven search can price the rules, it goes first, and then the two take turns.
  stays_out(column_generation, 3, feedback);
  acts(column_generation, 3, Case(feedback).tuned(&Tuning::feedback_head_start, 0));
}

TEST(CostScaling, DividesByACommonFactor) {
  acts(cost_scaling, 4, "#modeh p =4. #example p =6.");
}

TEST(CostScaling, CountsThePenaltiesInTheDivisor) {
  stays_out(cost_scaling, 3, "#modeh p =4. #example p =3.");
}

TEST(CostScaling, CountsTheListedRulesInTheDivisor) {
  stays_out(cost_scaling, 3,
            R"(3 ~ p. #modeh(p). #pos(a@8, {p}, {}). #bias("penalty(4, head) :- in_head(X).").)");
}

TEST(CostScaling, LeavesAScoringProgram) {
  stays_out(cost_scaling, 1, scored_by_program);
}

TEST(CostScaling, KeepsARuleAtTheLimitOnTheTotal) {
  acts(cost_scaling, 4, Case("#modeh p =4. #example p =6.").limited(&Bias::max_cost, 4));
}

TEST(CostScaling, RoundsTheLimitOnTheTotalDown) {
  acts(cost_scaling, 6, Case("#modeh p =4. #example p =6.").limited(&Bias::max_cost, 3));
}

TEST(CostScaling, RoundsTheExclusiveLimitOnARuleUp) {
  acts(cost_scaling, 4, Case("#modeh p =4. #example p =6.").limited(&Bias::rule_cost_limit, 5));
}

TEST(ImpossibleGoal, EndsATaskThatWantsAnUnderivableAtom) {
  acts(impossible_goal, unsatisfiable, "#modeh(p). #pos({q}, {}).");
}

TEST(ImpossibleGoal, NeedsAHardGoal) {
  stays_out(impossible_goal, 7, "#modeh(p). #pos(a@7, {q}, {}).");
}

TEST(ImpossibleGoal, NeedsABiasWithoutListedRules) {
  stays_out(impossible_goal, 3, "3 ~ q. #modeh(p). #pos({q}, {}).");
}

TEST(ImpossibleGoal, NeedsPositiveExamples) {
  stays_out(impossible_goal, 2, paradox);
}

// In the relaxed copy the example costs 100, so the empty hypothesis is the best there.
TEST(Relaxation, LendsNoBoundToTheTask) {
  acts(relaxation, 501,
       Case("t(1; 2). q(1). #modeh p(+t) =500. #modeb q(+t). #example p(1). #example not p(2).")
           .tuned(&Tuning::doubt_labels_after, 0));
}

TEST(Relaxation, WaitsWhileACoverMayCome) {
  stays_out(relaxation, 3, birds);
}

TEST(Relaxation, FindsTheRuleThatAWrongLabelForbids) {
  const Case noisy(bird_bias +
                   "#pos({flies(a)}, {}). #pos({flies(c)}, {}). #pos({flies(d)}, {}, {bird(d).})."
                   "#pos({}, {flies(b)}). #pos({}, {flies(e)}, {bird(e).}).");
  acts(relaxation, unsatisfiable, noisy);
  EXPECT_EQ(run(noisy.task, {}).assessment.value().uncovered.size(), 1);
  EXPECT_EQ(run(noisy.task, switched_off(relaxation, {})).assessment.value().uncovered.size(), 3);
}

}  // namespace
}  // namespace surmise::learn::cases
