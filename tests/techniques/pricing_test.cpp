// The techniques of learn/pricing, on each side of their conditions.
#include "techniques/harness.hpp"
#include "techniques/tasks.hpp"

namespace surmise::learn::cases {
namespace {

/// Makes pricing treat each rule as one that has extensions, as the tests of redundancy look only at those.
Case branching(Case given) {
  return std::move(given).without(extension_bound);
}

/// `p(A) :- a(A), b(A), c(A).` costs 4, as each literal removes a point that the others do not.
const std::string three_tests = R"(
  t(0..4). a(0; 2; 3). b(0; 1; 3). c(0; 1; 2). always(0..4). #modeh(p(var(t))). #maxv(1).
  #modeb(a(var(t))). #modeb(b(var(t))). #modeb(always(var(t))). #modeb(c(var(t))). #modeb(not t(var(t))).
  #pos({p(0)}, {p(1), p(2), p(3), p(4)}). )";

/// `p(A) :- e(A,B), f(A,C).` costs 3.
const std::string two_parts = R"(
  e(1,x; 2,x). f(1,y; 3,y). #pos({p(1)}, {p(2), p(3)}). #modeh(p(var(t))).
  #modeb(1, e(var(t), var(u)), (positive)). #modeb(1, f(var(t), var(v)), (positive)). )";

TEST(ReducedCostBound, EndsABranchThatMeetsTooFewRows) {
  acts(reduced_cost_bound, 4, three_tests);
}

TEST(ReducedCostBound, KeepsARuleThatPaysByOne) {
  spares(reduced_cost_bound, 3, bird_bias + "#pos(a@4, {flies(a)}, {}). #pos({}, {flies(b)}).");
}

// The whole rule saves 8 and costs 7, but its first three literals cost 11.
TEST(ReducedCostBound, CountsOnlyTheCostThatNoLiteralLifts) {
  acts(reduced_cost_bound, 7,
       Case(test::task_from(cheaper_when_longer +
                                "ok(11..17).\n#background\ncell(11..37). e(11..27,h). f(11..17,s; 31..37,s).",
                            {.settings = {.maxinventpred = 0}, .noisy = true})));
}

TEST(ReducedCostBound, CountsTheRowsOfEveryAnswerSet) {
  spares(reduced_cost_bound, 6, bet);
}

TEST(ExtensionBound, EndsABranchThatCannotAffordALiteral) {
  acts(extension_bound, 3, birds);
}

TEST(ExtensionBound, AllowsALiteralThatReachesTheLimit) {
  acts(extension_bound, 3, Case(birds).limited(&Bias::rule_cost_limit, 4));
}

TEST(ExtensionBound, AllowsLiteralsThatCostNothing) {
  spares(extension_bound, 1, three_tests + R"(#bias("penalty(1, head) :- in_head(X).").)");
}

TEST(ExtensionBound, AllowsALiteralThatLowersTheCost) {
  acts(extension_bound, 7, Case(cheaper_when_longer).limited(&Bias::rule_cost_limit, 8));
}

TEST(ExtensionBound, ChargesALearnedLiteralOnce) {
  acts(extension_bound, 4, Case(idle).limited(&Bias::max_cost, 4));
}

TEST(LossBound, DropsARuleButNotItsExtensions) {
  acts(loss_bound, 3, bird_bias + "#pos(a@5, {flies(a)}, {}). #pos(b@9, {}, {flies(b)}).");
}

TEST(LossBound, KeepsARuleThatStaysOneBelow) {
  spares(loss_bound, 4, "#modeh(p). #pos(a@5, {p}, {}). #pos(b@3, {}, {p}).");
}

TEST(LossBound, CountsOnlyCertainPenalties) {
  stays_out(loss_bound, 2,
            "bad :- p, not q. #modeh(p). #modeh(q). #pos(a@5, {p}, {}). #pos(b@9, {}, {bad}).");
}

TEST(Dominance, EndsTheBranchOfAHarmlessRule) {
  acts(dominance, 4, triangle);
}

TEST(Dominance, KeepsAnExtensionThatSavesMoreThanItCosts) {
  spares(dominance, 2,
         Case("t(1; 2). q(1). #modeh p(+t). #modeb q(+t). #example p(1). #example not p(2) =2.")
             .without(loss_bound));
}

// The point `p(2)` is not forbidden, since the dear rule for `r` would make up for it.
TEST(Dominance, KeepsTheExtensionsOfARuleThatMayFailAHardGoal) {
  spares(dominance, 2, R"(
    t(1; 2). q(1). bad :- p(2), not r. #modeh p(+t). #modeh r =5. #modeb q(+t).
    #example p(1). #example not bad.)");
}

TEST(Dominance, CountsFalsePositivesAsHarm) {
  spares(dominance, 3, Case(bird_bias + "#pos({flies(a), flies(c)}, {}).").closed(2).without(loss_bound));
}

TEST(Dominance, KeepsAnExtensionThatCostsLess) {
  spares(dominance, 1, scored_by_program);
}

TEST(InheritedPruning, DropsALiteralForAllLongerBodies) {
  acts(inherited_pruning, 4, three_tests);
}

// In `p(A) :- e(A,B), red(B), f(A,C), big(C).` the second part must wait until the first has its test.
TEST(InheritedPruning, TriesALiteralAgainThatWasOnlyNotAwaited) {
  spares(inherited_pruning, 5,
         Case(R"(
    e(1,x; 2,x; 3,y). f(1,x; 2,y; 3,x). red(x). big(x). #pos({p(1)}, {p(2), p(3)}). #modeh(p(var(t))).
    #modeb(1, e(var(t), var(u)), (positive)). #modeb(1, red(var(u)), (positive)). t(1..3). u(x; y). v(x; y).
    #modeb(1, f(var(t), var(v)), (positive)). #modeb(1, big(var(v)), (positive)).)")
             .limited(&Bias::max_body, 4)
             .guarded());
}

TEST(RedundantLiterals, DropsATestThatRemovesNothing) {
  acts(redundant_literals, 4, branching(three_tests));
}

TEST(RedundantLiterals, KeepsATestThatRemovesOnlyAPenalty) {
  spares(redundant_literals, 2,
         branching("t(1; 2). q(1). #modeh(p(var(t))). #modeb(q(var(t))). #modeb(not t(var(t))). #maxv(1). "
                   "#pos({p(1)}, {}). #pos(x@2, {}, {p(2)})."));
}

// In `p(A) :- e(A,B), red(B), big(B).` each test removes a binding, and only both together remove the point.
TEST(RedundantLiterals, KeepsATestThatRemovesOnlyABinding) {
  spares(redundant_literals, 4, branching(Case(R"(
    e(1,x; 2,y; 2,z). red(x; y). big(x; z). #pos({p(1)}, {p(2)}). #modeh(p(var(t))). #maxv(2).
    #modeb(1, e(var(t), var(u)), (positive)).
    #modeb(1, red(var(u)), (positive)). #modeb(1, big(var(u)), (positive)).)")));
}

TEST(RedundantLiterals, LeavesInspiresCosts) {
  stays_out(redundant_literals, 7, branching(cheaper_when_longer));
}

TEST(RedundantLiterals, LeavesAScoringProgram) {
  stays_out(redundant_literals, 1, branching(R"(
    s. #modeh(p). #modeb(s). #modeb(not r). #pos({p}, {}).
    #bias("penalty(1, head) :- in_head(X). penalty(5, s) :- not in_body(s).").
    #bias("penalty(5, r) :- not in_body(neg(r)).").)"));
}

// In `p(A) :- red(A,B), any(A,B).` the literal that removes nothing is the one that may bind the input.
TEST(RedundantLiterals, KeepsWhatBindsAnInput) {
  stays_out(redundant_literals, 3, branching(R"(
    t(1; 2). u(a; b). any(a,1; b,1; a,2; b,2). red(a,1).
    #modeh p(+u). #modeb red(+u,+t). #modeb any(+u,-t). #example p(a). #example not p(b).)"));
}

// The space has `ok :- e(A,B), u(B), red(A).`, but without `u` it has only the rule with `red(B)`.
TEST(RedundantLiterals, NeedsSymmetricModesToBeSymmetric) {
  stays_out(redundant_literals, 4, branching(R"(
    e(1,2). u(1; 2). #pos({ok}, {}, {red(1).}). #pos({}, {ok}, {red(2).}). #modeh(ok). #maxv(2).
    #modeb(1, e(var(t), var(t)), (positive, symmetric, anti_reflexive)).
    #modeb(1, u(var(t)), (positive)). #modeb(1, red(var(t)), (positive)).)"));
}

// The constraint `:- f.` has no body without its literal.
TEST(RedundantLiterals, KeepsTheLeastLengthOfABody) {
  spares(redundant_literals, 1,
         branching("f. #modeh(p). #modeb(1, f, (positive)). #modeb(1, g, (positive)). #neg({}, {})."));
}

TEST(RedundantLiterals, KeepsTheOnlySourceOfAVariable) {
  spares(redundant_literals, 3, branching(birds));
}

TEST(RedundantLiterals, NeedsDecidedPredicates) {
  spares(redundant_literals, 6, branching(bet));
}

TEST(RedundantLiterals, NeedsAllHarmToBeInTheTables) {
  stays_out(redundant_literals, 2,
            branching(Case(R"(
    t(1..5). q(1). #modeh(p(var(t))). #modeb(q(var(t))). #modeb(not t(var(t))). #maxv(1). #pos({p(1)}, {}).)")
                          .closed(1)));
}

// The comparison is undefined at `x`, so `p(A) :- v(A,B), B + 1 > 0.` removes that point.
TEST(RedundantLiterals, KeepsAComparisonThatIsUndefinedAtAPoint) {
  spares(redundant_literals, 3, branching(R"(
    v(a,1; b,x). #pos({p(a)}, {p(b)}). #modeh(p(var(t))). #maxv(2).
    #modeb(1, v(var(t), var(n)), (positive)). #modeb(1, var(n) + 1 > 0).)"));
}

/// `t(A)` removes `p(c)`. After it, `l(A,B)` and `r(A,C)` remove nothing until their values are tested.
Case two_values(const std::string& test) {
  return branching(R"(
    t(a; b). l(a,1; b,2; c,1). r(a,2; b,1; c,2). #pos({p(a)}, {p(b), p(c)}).
    #modeh(p(var(t))). #modeb(1, t(var(t)), (positive)).
    #modeb(1, l(var(t), var(n)), (positive)). #modeb(1, r(var(t), var(n)), (positive)). )" +
                   test)
      .limited(&Bias::max_body, 4);
}

TEST(DanglingLiterals, AwaitsAUseOfTheNewVariable) {
  acts(dangling_literals, 4, two_values("one(1). #modeb(1, one(var(n)), (positive))."));
}

// The best rule is `p(A) :- t(A), l(A,B), r(A,C), B < C.`
TEST(DanglingLiterals, NeedsABiasWithoutComparisons) {
  stays_out(dangling_literals, 5, two_values("#modeb(1, var(n) < var(n))."));
}

// The best rule is `p(A) :- t(A), l(A,B), r(A,C), not above(B,C).`
TEST(DanglingLiterals, NeedsABiasWithoutNegatedPairs) {
  stays_out(dangling_literals, 5,
            two_values("above(2,1; 1,1; 2,2). #modeb(1, above(var(n), var(n)), (negative))."));
}

// Both `e(A,B)` and `f(A,C)` are there only because a rule must have a variable of each of their types.
TEST(DanglingLiterals, NeedsEachRequiredTypeInTheHead) {
  stays_out(dangling_literals, 4,
            branching(popper("g(a). e(a,x). e(b,x). f(a,y). f(b,y).", "pos(p(a)). neg(p(b)).", R"(
    head_pred(p,1). body_pred(g,1). body_pred(e,2). body_pred(f,2). max_vars(3). max_body(3).
    type(p,(t,)). type(g,(t,)). type(e,(t,u)). type(f,(t,v)).
    :- clause(C), #count{V : var_type(C,V,u)} != 1.
    :- clause(C), #count{V : var_type(C,V,v)} != 1.)")));
}

// In `p(A) :- l(A,B), e(B,C,C), f(B,D,D).` each of the last two removes a binding only by its repeated
// variable.
TEST(DanglingLiterals, NeedsEachNewVariableToStandOnce) {
  spares(dangling_literals, 4, branching(R"(
    l(a,1; b,2; b,3). e(1,x,x; 2,x,x; 3,x,y). f(1,x,x; 2,x,y; 3,x,x). #pos({p(a)}, {p(b)}). #maxv(4).
    #modeh(p(var(t))). #modeb(1, l(var(t), var(n)), (positive)).
    #modeb(1, e(var(n), var(u), var(u)), (positive)). #modeb(1, f(var(n), var(v), var(v)), (positive)).)"));
}

// In `p(A) :- l(A,B), e(B,C), f(B,D).` each of the last two removes a binding only by the guard that it
// brings.
TEST(DanglingLiterals, NeedsTheLiteralToImplyItsGuards) {
  spares(dangling_literals, 4,
         branching(R"(
    t(a; b). n(1..3). l(a,1; b,2; b,3). e(1,x; 2,x; 3,y). f(1,x; 2,y; 3,x).
    #pos({p(a)}, {p(b)}, {u(x). v(x).}). #pos({}, {}, {u(y). v(y).}).
    #modeh(p(var(t))). #modeb(1, l(var(t), var(n)), (positive)). #maxv(4).
    #modeb(1, e(var(n), var(u)), (positive)). #modeb(1, f(var(n), var(v)), (positive)).)")
             .guarded());
}

TEST(RedundantComponents, AwaitsAnExtensionOfAnIdleComponent) {
  acts(redundant_components, 4, branching(two_steps));
}

TEST(RedundantComponents, KeepsAComponentThatRemovesAPoint) {
  spares(redundant_components, 3, branching(Case(two_parts + "t(1..3). u(x). v(y).").guarded()));
}

// The best rule is `gap :- key(A), door(B), not opens(A,B).`
TEST(RedundantComponents, NeedsABiasWithoutNegatedPairs) {
  stays_out(redundant_components, 4, branching(R"(
    key(1; 2). door(x; y). opens(1,x; 1,y; 2,x). #pos({gap}, {}). #pos({}, {gap}, {opens(2,y).}). #modeh(gap).
    #modeb(1, key(var(k)), (positive)). #modeb(1, door(var(d)), (positive)).
    #modeb(1, opens(var(k), var(d))).)"));
}

// The best rule is `gap :- key(A), door(B), A != B.`
TEST(RedundantComponents, NeedsABiasWithoutComparisons) {
  stays_out(redundant_components, 4, branching(R"(
    key(1). #pos({gap}, {}, {door(2).}). #pos({}, {gap}, {door(1).}). #modeh(gap). #maxv(2).
    #modeb(1, key(var(n)), (positive)). #modeb(1, door(var(n)), (positive)). #modeb(1, var(n) != var(n)).)"));
}

// The best rule is `gap :- not red(A), not big(A).`
TEST(RedundantComponents, NeedsABiasWithoutNegationUnderGuards) {
  stays_out(redundant_components, 3, branching(R"(
    t(1; 2). red(1). #pos({gap}, {}, {big(1).}). #pos({}, {gap}, {big(2).}).
    #modeh(gap). #modeb(not red(var(t))). #modeb(not big(var(t))). #maxv(2).)"));
}

TEST(RedundantComponents, KeepsTheOnlySourceOfAVariable) {
  spares(redundant_components, 3, branching(R"(
    e(1,x). f(2,y). #pos({p(1,2)}, {}). #modeh(p(var(s), var(t))). #maxv(4).
    #modeb(1, e(var(s), var(u)), (positive)). #modeb(1, f(var(t), var(v)), (positive)).)"));
}

TEST(RedundantComponents, NeedsTheForbiddenPointsToBeFollowed) {
  stays_out(redundant_components, 3,
            branching(Case(two_parts + "t(1..3). u(x). v(y).").guarded())
                .tuned(&Tuning::most_followed_forbidden, 0));
}

TEST(Witnesses, DismissesAChildByItsParentsBinding) {
  acts(witnesses, 4, Case(three_tests).tuned(&Tuning::most_followed_forbidden, 0));
}

TEST(Witnesses, ExtendsABindingToNewVariables) {
  acts(witnesses, 4, Case(two_steps).tuned(&Tuning::most_followed_forbidden, 0));
}

// The best rule is `p(A) :- n(A), B = A * 10, B > 15.` No table holds the values of `B`.
TEST(Witnesses, KeepsNoBindingWithAComputedValue) {
  spares(witnesses, 4,
         Case(R"(
    n(1; 2). #pos({p(2)}, {p(1)}). #modeh(p(var(t))). #maxv(2).
    #modeb(1, n(var(t)), (positive)). #modeb(1, var(u) = var(t) * 10). #modeb(1, var(u) > 15).)")
             .tuned(&Tuning::most_followed_forbidden, 0));
}

TEST(ComponentCaching, ReusesAComponentBesideOthers) {
  acts(component_caching, 4, three_tests);
}

TEST(ComponentCaching, LeavesAComponentThatOpensTheBody) {
  stays_out(component_caching, 4, Case(triangle).limited(&Bias::max_body, 1));
}

// The rule for `q` is `q(A) :- a(A), b(A).`, whose components the rule for `p` has at other points.
TEST(ComponentCaching, KeepsTheHeadsApart) {
  acts(component_caching, 7, three_tests + "#modeh(q(var(t))). #pos({q(3)}, {q(1), q(2), q(4)}).");
}

TEST(ComponentCaching, SurvivesAFullCache) {
  acts(component_caching, 4, Case(three_tests).tuned(&Tuning::most_cached_words, 1));
}

/// Two literals with the given weights, which derive the same.
std::string twins(const std::string& first, const std::string& second) {
  return "t(1; 2). a(1). b(1). #modeh p(+t). #example p(1) =9. #example not p(2). #modeb a(+t) =" + first +
         ". #modeb b(+t) =" + second + ".";
}

TEST(EqualCoverage, StoresOneOfTwoEqualRules) {
  acts(equal_coverage, 2, twins("1", "1"));
}

TEST(EqualCoverage, KeepsTheCheaperIfItIsTheFirst) {
  spares(equal_coverage, 3, twins("2", "3"));
}

TEST(EqualCoverage, KeepsTheCheaperIfItIsTheSecond) {
  spares(equal_coverage, 3, twins("3", "2"));
}

// The rule for `a` derives the same wanted point as the dearer one for `b`, and three false positives.
TEST(EqualCoverage, TellsRulesApartByTheirFalsePositives) {
  spares(
      equal_coverage, 3,
      Case("t(1..9). a(1..4). b(1). #modeh p(+t). #modeb a(+t). #modeb b(+t) =2. #example p(1).").closed(1));
}

TEST(EqualCoverage, KeepsARuleThatDoesNotInteract) {
  spares(equal_coverage, 9,
         Case(one_reader)
             .with_separate_types()
             .limited(&Bias::max_variables, 2)
             .inventing("lit")
             .limited(&Bias::max_interacting_rules, 2));
}

/// Each load is in one car, and whatever is flat is closed. `ok(A) :- car(A,B), load(B,C), red(C).` costs 4.
const std::string cars = R"(
  car(t1,c1; t2,c2; t2,c3). load(c1,l1; c2,l2; c3,l3). red(l1). flat(c1; c2). closed(c1; c2; c3).
  #pos({ok(t1)}, {ok(t2)}). #modeh(ok(var(train))). #maxv(4).
  #modeb(2, car(var(train), var(car)), (positive)). #modeb(2, load(var(car), var(load)), (positive)).
  #modeb(1, flat(var(car)), (positive)). #modeb(1, closed(var(car)), (positive)).
  #modeb(1, red(var(load)), (positive)). )";

TEST(ImpliedLiterals, SparesTheQueryWhereOneLiteralImpliesAnother) {
  acts(implied_literals, 4, branching(cars));
}

// `red` holds of each end of `e`, but not of each start, so `p(A) :- l(A,B), e(B,C), red(B).` needs it.
TEST(ImpliedLiterals, TellsTheArgumentsApart) {
  spares(implied_literals, 4, branching(R"(
    l(a,1; b,2; c,3). e(1,3; 2,3). red(1; 3). #pos({p(a)}, {p(b), p(c)}). #modeh(p(var(t))).
    #modeb(1, l(var(t), var(n)), (positive)). #modeb(1, e(var(n), var(n)), (positive)).
    #modeb(1, red(var(n)), (positive)).)"));
}

// `red` holds wherever `l` leads from a point of `p` that hurts, but not from one of `q`.
TEST(ImpliedLiterals, TellsTheHeadsApart) {
  spares(implied_literals, 6, branching(R"(
    l(a,1; b,2; c,3). red(1; 2). big(1; 3). #pos({p(a), q(a)}, {p(b), q(c)}). #modeh(p(var(t))). #modeh(q(var(t))).
    #modeb(1, l(var(t), var(n)), (positive)). #modeb(1, red(var(n)), (positive)). #modeb(1, big(var(n)), (positive)).)"));
}

TEST(ImpliedLiterals, NeedsAHeadWithoutStrictWorlds) {
  stays_out(implied_literals, 4,
            branching(Case(cars + "train(t1; t2). car(c1; c2; c3). load(l1; l2; l3).").guarded().closed()));
}

TEST(ClonedVariables, PrunesASecondNameForTheCarOfALoad) {
  acts(cloned_variables, 4, branching(cars));
}

/// The best rule is `p(A) :- e(A,B), e(A,C), TEST.`, in which `B` and `C` are clones unless `e` has more
/// facts.
Case two_names(const std::string& rest) {
  return branching(
      Case(
          "e(a,1; b,2). #pos({p(a)}, {p(b)}). #modeh(p(var(t))). #modeb(2, e(var(t), var(n)), (positive)). " +
          rest)
          .limited(&Bias::max_body, 4));
}

TEST(ClonedVariables, NeedsAKey) {
  spares(cloned_variables, 4,
         two_names("e(a,3; b,4). r(1,3; 2,3; 1,4). #modeb(1, r(var(n), var(n)), (positive)). #maxv(3)."));
}

TEST(ClonedVariables, NeedsAKeyInEachWorld) {
  spares(cloned_variables, 4, branching(R"(
    r(1,3; 2,3). #pos({p(a)}, {}, {e(a,1; a,3).}). #pos({}, {p(a)}, {e(a,1).}). #pos({}, {p(a)}, {e(a,3).}).
    #modeh(p(var(t))). #modeb(2, e(var(t), var(n)), (positive)). #modeb(1, r(var(n), var(n)), (positive)).)"));
}

// Only a clone lets the rule say `r(B,B)`.
TEST(ClonedVariables, NeedsModesThatMayRepeatAVariable) {
  spares(cloned_variables, 4,
         two_names("r(1,1; 1,2; 2,1). #modeb(1, r(var(n), var(n)), (positive, anti_reflexive))."));
}

// The space has `p(A) :- f(A,B), k(B), h(B,C), f(A,D), g(D,E), not e(C,E).` Without the clone `D`, it has
// only the rule with `not e(E,C)`.
TEST(ClonedVariables, NeedsSymmetricModesToBeSymmetric) {
  stays_out(cloned_variables, 7,
            Case(R"(
    f(a,c; b,d). k(c; d). g(c,1; d,5). h(c,2; d,6).
    #pos({p(a)}, {}, {e(1,2).}). #pos({}, {p(a)}, {e(2,1).}). #modeh(p(var(a))). #maxv(5).
    #modeb(2, f(var(a), var(u)), (positive)). #modeb(1, k(var(u)), (positive)).
    #modeb(1, g(var(u), var(t)), (positive)). #modeb(1, h(var(u), var(t)), (positive)).
    #modeb(1, e(var(t), var(t)), (negative, symmetric)).)")
                .limited(&Bias::max_body, 6));
}

TEST(ClonedVariables, NeedsABiasWithoutAFilter) {
  stays_out(cloned_variables, 4, two_names(R"task(
    r(1,1; 1,2; 2,1). #modeb(1, r(var(n), var(n)), (positive)). #bias(":- body(r(X,X)).").)task"));
}

TEST(ClonedVariables, NeedsCostsThatAddUp) {
  stays_out(cloned_variables, 7, cheaper_when_longer);
}

TEST(ClonedVariables, NeedsShortBodiesToBeAllowed) {
  stays_out(cloned_variables, 3,
            branching(Case(R"(
    e(a,1). #pos({p(a)}, {}). #modeh(p(var(t))). #modeb(2, e(var(t), var(n)), (positive)). #maxv(3).)")
                          .limited(&Bias::min_body, 2)));
}

}  // namespace
}  // namespace surmise::learn::cases
