// The techniques of learn/compile, on each side of their conditions.
#include "techniques/harness.hpp"
#include "techniques/tasks.hpp"

namespace surmise::learn::cases {
namespace {

TEST(RelevantAbducibles, OpensAnAtomWhereTheBottomHolds) {
  acts(relevant_abducibles, 2, R"(
    t(1..3). near(1; 2). q(1). seen(X) :- p(X), near(X). #pos({seen(1)}, {seen(2)}).
    #modeh(p(var(t))). #modeb(q(var(t))). #modeb(not q(var(t))). #maxv(1).)");
}

TEST(RelevantAbducibles, IsNotNarrowedByANegativeLiteral) {
  acts(relevant_abducibles, 1, "t(1; 2). far(2). ok :- p(X), not far(X). #modeh p(+t). #example ok.");
}

TEST(RelevantAbducibles, IsNotNarrowedByALiteralOfTheTop) {
  acts(relevant_abducibles, 2,
       "t(1). a(X) :- q(X). ok :- p(X), a(X). #modeh p(+t). #modeh q(+t). #example ok.");
}

TEST(RelevantAbducibles, OpensAllThatAnAggregateReads) {
  stays_out(relevant_abducibles, 1, "t(1; 2). ok :- 2 #count { X : p(X) }. #modeh p(+t). #example ok.");
}

TEST(RelevantAbducibles, OpensAllThatAClassicalNegationCanClashWith) {
  stays_out(relevant_abducibles, 2, "t(1; 2). q(1). -p(2). #modeh p(+t). #modeb q(+t). #example p(1).");
}

// `sown(rye). reaped(A) :- sown(A).` is the only way for `rye` to reach the atom that the background reads.
TEST(RelevantAbducibles, OpensValuesThatOnlyAnotherLearnedRuleGives) {
  acts(relevant_abducibles, 3, R"(
    harvest :- reaped(X). #constant(crop, rye). #pos({harvest}, {}).
    #modeh(sown(const(crop))). #modeh(reaped(var(crop))). #modeb(1, sown(var(crop)), (positive)).)");
}

TEST(SharedWorlds, JoinsExamplesWithOneContext) {
  acts(shared_worlds, 3, bird_bias + "#pos({flies(a)}, {}). #pos({}, {flies(b)}).");
}

TEST(SharedWorlds, KeepsContextsApart) {
  stays_out(shared_worlds, 2, "#modeh(p). #modeb(s). #pos({p}, {}, {s.}). #pos({}, {p}).");
}

TEST(SharedWorlds, LetsEachExampleChooseItsWorld) {
  acts(shared_worlds, 2, "{ s }. #modeh(p). #modeb(s). #pos({p}, {}). #pos({}, {p}).");
}

// `p(A) :- on(A).` derives in each world what is a false positive to the other example.
TEST(SharedWorlds, KeepsClosedExamplesApart) {
  stays_out(shared_worlds, 2,
            Case(R"(
    t(1; 2). 1 { on(1); on(2) } 1. #modeh(p(var(t))). #modeb(on(var(t))). #maxv(1).
    #pos({p(1)}, {}). #pos({p(2)}, {}).)")
                .closed()
                .guarded());
}

TEST(ForbiddenPoints, RulesOutWhatAHardExampleExcludes) {
  acts(forbidden_points, 3, birds);
}

TEST(ForbiddenPoints, NeedsAHardGoal) {
  stays_out(forbidden_points, 3, "#modeh(p). #pos(a@5, {p}, {}). #pos(b@2, {}, {p}).");
}

TEST(ForbiddenPoints, NeedsTheGoalToFailInEveryWorld) {
  stays_out(forbidden_points, 1, "{ c }. bad :- p, c. #modeh(p). #pos({p}, {bad}).");
}

TEST(ForbiddenPoints, NeedsTheGoalToFailWhateverElseIsDerived) {
  stays_out(forbidden_points, 2, "bad :- p, not q. #modeh(p). #modeh(q). #pos({p}, {bad}).");
}

TEST(ForbiddenPoints, SparesAPointThatAnotherAnswerSetNeeds) {
  acts(forbidden_points, 4, coin);
}

TEST(ForbiddenPoints, HoldsWhereNoHypothesisHasTwoAnswerSets) {
  acts(forbidden_points, unsatisfiable, R"(
    #modeh(heads). #modeh(tails). #modeb(1, heads, (positive)). #modeb(1, tails, (positive)).
    #pos({heads}, {tails}). #pos({tails}, {heads}).)");
}

TEST(UsefulHeads, DropsAHeadThatNoGoalWants) {
  acts(useful_heads, 1, "#modeh(p). #modeh(q). #pos({p}, {}). #pos(a@2, {}, {q}).");
}

TEST(UsefulHeads, DropsAHeadWhosePointIsForbidden) {
  acts(useful_heads, 5, "#modeh(p). #pos(a@5, {p}, {}). #pos({}, {p}).");
}

TEST(UsefulHeads, KeepsAHeadThatHelpsThroughNegation) {
  stays_out(useful_heads, 1, "bad :- not p. #modeh(p). #pos({}, {bad}).");
}

TEST(UsefulHeads, KeepsAHeadThatHelpsANegativeExample) {
  spares(useful_heads, 1, "#modeh(p). #neg({}, {p}).");
}

TEST(UsefulHeads, KeepsAHeadWhosePointIsContested) {
  spares(useful_heads, 6, bet);
}

TEST(UsefulHeads, LeavesDefinitionsToTheirReaders) {
  acts(useful_heads, 4, idle);
}

TEST(AbsentForms, SkipsConstantsThatNoWorldHolds) {
  acts(absent_forms, 2,
       "#constant(c, 1..9). #modeh(p). #modeb(q(const(c))). #pos({p}, {}, {q(7).}). #pos({}, {p}).");
}

// A constraint needs a body, and only an absent form makes one that is true: `:- not q(2).`
TEST(AbsentForms, KeepsOneAbsentFormUnderNegation) {
  acts(absent_forms, 1,
       "q(1). #constant(c, 1..3). #modeh(p). #modeb(1, q(const(c)), (negative)). #neg({}, {}).");
}

TEST(AbsentForms, KeepsAllThatAScoringProgramCanTellApart) {
  stays_out(absent_forms, 1, R"(
    #constant(c, 1..3). #modeh(p). #modeb(not q(const(c))). #pos({p}, {}).
    #bias("penalty(1, X) :- in_body(X). penalty(5, head) :- in_head(X), not in_body(neg(q(3))).").)");
}

/// Looks for equivalent points however few the points are.
Case merging(Case given) {
  return std::move(given).tuned(&Tuning::least_points_to_merge, 0);
}

TEST(EquivalentPoints, MergesPointsWithTheSameLiterals) {
  acts(equivalent_points, 3, merging(birds));
}

TEST(EquivalentPoints, AddsUpThePenaltiesOfMergedPoints) {
  acts(equivalent_points, 3,
       merging(bird_bias + "#pos(a@2, {flies(a)}, {}). #pos(c@2, {flies(c)}, {}). #pos({}, {flies(b)})."));
}

TEST(EquivalentPoints, NeedsBodiesWithoutVariablesOfTheirOwn) {
  stays_out(equivalent_points, 4, merging(two_steps));
}

// `q(A) :- e(A,B). p(A,B) :- q(A).` tells the points apart, though the head of `p` leaves no variable free.
TEST(EquivalentPoints, NeedsAProblemWithoutLearnedPredicates) {
  stays_out(equivalent_points, 4,
            merging(R"(
    t(1; 2). u(x). v(y). e(1,y). #maxv(2). #pos({p(1,x)}, {p(2,x)}).
    #modeh(p(var(t), var(u))). #modeh(q(var(t))).
    #modeb(e(var(t), var(v))). #modeb(q(var(t))).)")
                .guarded()
                .limited(&Bias::max_body, 1));
}

TEST(EquivalentPoints, NeedsOpenWorlds) {
  stays_out(equivalent_points, 3, merging(Case(bird_bias + "#pos({flies(a), flies(c)}, {}).").closed()));
}

// `on. p(A) :- lit(A).` tells the points apart by a literal that no table holds.
TEST(EquivalentPoints, ClaimsNothingOfBodiesThatReadTheTop) {
  acts(equivalent_points, 3,
       merging(R"(
    lit(1) :- on. #modeh(on). #modeh(p(var(t))). #modeb(lit(var(t))). #maxv(1). #pos({p(1)}, {p(2)}).)")
           .without(bracket_pricing));
}

/// `p(A) :- t(A).` costs 1 and derives `p(2)` too, and `p(A) :- q(A).` costs 2.
std::string with_a_reader(const std::string& rules) {
  return "t(1; 2). q(1). #modeh p(+t). #modeb q(+t). #example p(1). " + rules;
}

TEST(Slicing, TakesOutWhatNothingReads) {
  acts(slicing, 1, with_a_reader("{ spare(X) } :- p(X). more(X) :- spare(X), not q(X)."));
}

TEST(Slicing, KeepsWhatAConstraintOrAnExampleReads) {
  stays_out(slicing, 2, with_a_reader("spare(X) :- p(X). :- spare(2)."));
  stays_out(slicing, 2, with_a_reader("spare(X) :- p(X). #example not spare(2)."));
}

TEST(Slicing, KeepsWhatABodyModeReads) {
  stays_out(slicing, 2, "{ x }. #modeh(p). #modeb(x). #pos({p}, {}). #pos({}, {p}).");
}

TEST(Slicing, KeepsWhatCanTakeAnAnswerSetAway) {
  stays_out(slicing, 2, with_a_reader("odd :- p(2), not odd."));
  stays_out(slicing, 2, with_a_reader("2 { spare } :- p(2)."));
  stays_out(slicing, 2, with_a_reader("spare :- p(2). -spare."));
}

}  // namespace
}  // namespace surmise::learn::cases
