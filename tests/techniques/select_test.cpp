// The techniques of learn/select, on each side of their conditions.
#include "techniques/harness.hpp"
#include "techniques/tasks.hpp"

namespace surmise::learn::cases {
namespace {

TEST(PointMerging, AddsUpThePenaltiesOfPointsWithTheSameRules) {
  acts(point_merging, 3,
       bird_bias + "#pos(a@2, {flies(a)}, {}). #pos(c@2, {flies(c)}, {}). #pos({}, {flies(b)}).");
}

TEST(PointMerging, KeepsPointsWithDifferentRulesApart) {
  acts(point_merging, 4, triangle);
}

TEST(PointMerging, TakesADisjunctionAsOneGroup) {
  acts(point_merging, 2, triangle_bias + "ok :- p(1). ok :- p(2). #pos({ok, p(3)}, {}).");
}

// Every rule derives one of the two points, and only `p(A) :- a(A).` derives both.
TEST(PointMerging, TakesNoConjunctionAsOneGroup) {
  acts(point_merging, 3, triangle_bias + "#pos(x@9, {p(1), p(2)}, {}). #pos(y@1, {}, {p(1), p(2)}).");
}

// The rule for `p` could save 9 only beside the forbidden `q`.
TEST(UnprofitableCandidates, DropsARuleThatSavesNoMoreThanItCosts) {
  acts(unprofitable_candidates, 9, "#modeh(p). #modeh(q). #pos(x@9, {p, q}, {}). #pos({}, {q}).");
}

TEST(UnprofitableCandidates, DropsARuleWhoseCertainPenaltyReachesTheBestScore) {
  acts(unprofitable_candidates, 4, "#modeh(p). #pos(x@5, {p}, {}). #pos(y@3, {}, {p}).");
}

TEST(UnprofitableCandidates, KeepsARuleThatSavesOneMore) {
  spares(unprofitable_candidates, 2, triangle_bias + "#pos(x@3, {p(1), p(2)}, {}).");
}

TEST(UnprofitableCandidates, KeepsRulesThatPayOnlyTogether) {
  spares(unprofitable_candidates, 4, triangle_bias + "#pos(x@5, {p(1), p(2), p(3)}, {}).");
}

TEST(UnprofitableCandidates, KeepsARuleWhoseHarmAnotherUndoes) {
  spares(unprofitable_candidates, 2,
         "bad :- p, not q. #modeh(p). #modeh(q). #pos(x@5, {p}, {}). #pos(y@9, {}, {bad}).");
}

TEST(DominatedCandidates, DropsARuleThatDerivesLessForTheSameCost) {
  acts(dominated_candidates, 4, triangle_bias + R"(
    d(1). #modeb(1, d(var(t)), (positive)).
    #pos(x@9, {p(1)}, {}). #pos(y@9, {p(2)}, {}). #pos(z@9, {p(3)}, {}).)");
}

TEST(DominatedCandidates, KeepsARuleThatCostsLess) {
  spares(dominated_candidates, 3, R"(
    t(1..3). a(1). b(1; 2). #modeh p(+t). #modeb a(+t). #modeb b(+t) =3.
    #example p(1) =9. #example p(2) =1. #example not p(3).)");
}

TEST(DominatedCandidates, KeepsARuleThatDoesLessHarm) {
  spares(dominated_candidates, 3, R"(
    t(1..4). a(1). b(1..3). #modeh p(+t). #modeb a(+t). #modeb b(+t).
    #example p(1) =9. #example p(2) =1. #example not p(3) =2. #example not p(4).)");
}

TEST(DominatedCandidates, KeepsARuleThatDoesNotInteract) {
  spares(dominated_candidates, 10,
         Case(one_reader + "#example seen(4) =1.")
             .with_separate_types()
             .limited(&Bias::max_variables, 2)
             .inventing("lit")
             .limited(&Bias::max_interacting_rules, 2));
}

// Only the rule for `a` derives `p(4)`, and it derives `p(1)` and `p(2)` too.
TEST(ImpliedGoals, DropsAGoalThatAnotherBringsAbout) {
  acts(implied_goals, 4, triangle_bias + "a(4). b(5). #pos({p(1), p(2), p(3), p(4), p(5)}, {}).");
}

TEST(ImpliedGoals, KeepsGoalsWhoseRulesOnlyOverlap) {
  spares(implied_goals, 4, triangle);
}

// The goal `p(4)` would imply `p(1)`, but it is cheaper to give it up.
TEST(ImpliedGoals, NeedsTheImplyingGoalToBeHard) {
  spares(implied_goals, 3, triangle_bias + "a(4). #pos({p(1), p(3)}, {}). #pos(x@1, {p(4)}, {}).");
}

TEST(SetCover, SolvesGoalsThatOnlyAskForPoints) {
  acts(set_cover, 4, triangle);
}

TEST(SetCover, PaysAPenaltyAsOneMoreColumn) {
  acts(set_cover, 3, triangle_bias + "#pos({p(1), p(2)}, {}). #pos(x@1, {p(3)}, {}).");
}

TEST(SetCover, PaysOnceForAllTheRowsOfAGoal) {
  acts(set_cover, 3, triangle_bias + "#pos(x@3, {p(1), p(2), p(3)}, {}). #pos(y@9, {}, {p(4)}).");
}

TEST(SetCover, LeavesAGoalAgainstAPoint) {
  spares(set_cover, 3,
         triangle_bias + "a(4). c(5). #pos({p(1)}, {}). #pos(x@1, {}, {p(4)}). #pos(y@2, {}, {p(5)}).");
}

/// Two triangles of rows. A rule for a side costs 4, so the relaxation gives 12 and a cover of sides
/// costs 16. The rule for `all` meets the first triangle alone, and costs one more than the given weight.
std::string two_triangles(int weight) {
  return R"(
    t(0..6). a(1; 2). b(2; 3). c(1; 3). d(4; 5). e(5; 6). f(4; 6). all(1..3). #modeh p(+t).
    #modeb a(+t) =3. #modeb b(+t) =3. #modeb c(+t) =3. #modeb d(+t) =3. #modeb e(+t) =3. #modeb f(+t) =3.
    #example not p(0). #example p(1). #example p(2). #example p(3). #example p(4). #example p(5).
    #example p(6). #modeb all(+t) =)" +
         std::to_string(weight) + ".";
}

TEST(ReducedCostFixing, LeavesOutAColumnBeyondTheGap) {
  acts(reduced_cost_fixing, 16, two_triangles(8));
}

TEST(ReducedCostFixing, KeepsAColumnWithinTheGap) {
  acts(reduced_cost_fixing, 15, two_triangles(6));
}

TEST(LocalSearch, StartsAProblemThatIsNoCover) {
  acts(local_search, 5,
       triangle_bias +
           "a(4). b(5). #pos({p(1), p(2), p(3)}, {}). #pos(x@1, {}, {p(4)}). #pos(y@2, {}, {p(5)}).");
}

// Neither rule pays without the other.
TEST(LocalSearch, LeavesTheProofToMaxSat) {
  acts(local_search, 2,
       "bad :- p, not q. bad :- q, not p. #modeh(p). #modeh(q). #pos(x@5, {p}, {}). #pos({}, {bad}).");
}

TEST(LocalSearch, IsNotNeededForACover) {
  stays_out(local_search, 4, triangle);
}

/// `p(2)` needs the rule for `b`, at a cost of 2. The rules for `a` and `c` derive `p(1)`, and each a point
/// that has a penalty. The rule for `d` separates them, and costs one more than the given weight.
Case crossfire(int weight) {
  return Case(R"(
    t(1..5). a(1; 4). b(2). c(1; 5). d(1). #modeh p(+t). #modeb a(+t). #modeb b(+t). #modeb c(+t).
    #example p(1) =9. #example p(2) =9. #example not p(3). #example not p(4) =3. #example not p(5) =4.
    #modeb d(+t) =)" +
              std::to_string(weight) + ".")
      .limited(&Bias::max_body, 1);
}

TEST(SeparatingRows, ChargeForThePointsThatComeWithAWantedOne) {
  acts(separating_rows, 7, crossfire(5));
}

TEST(SeparatingRows, KeepARuleThatSeparates) {
  acts(separating_rows, 6, crossfire(3));
}

// Both rules derive `p(4)`, whose penalty is paid once.
TEST(SeparatingRows, ChargeAPenaltyOnceForAllItsRows) {
  acts(separating_rows, 7, triangle_bias + R"(
    a(4). b(4). c(4). #pos(x@9, {p(1)}, {}). #pos(y@9, {p(2)}, {}). #pos(z@9, {p(3)}, {}). #pos(w@3, {}, {p(4)}).)");
}

TEST(SeparatingRows, KeepTheLimitOnTheCost) {
  spares(separating_rows, 14,
         Case(triangle_bias + R"(
    a(4). b(4). c(4). #pos(x@9, {p(1)}, {}). #pos(y@9, {p(2)}, {}). #pos(z@9, {p(3)}, {}). #pos(w@3, {}, {p(4)}).)")
             .limited(&Bias::max_cost, 3));
}

TEST(SeparatingRows, NeedAPenaltyForDeriving) {
  stays_out(separating_rows, 3, triangle_bias + "#pos({p(1), p(2)}, {}). #pos(x@1, {p(3)}, {}).");
}

}  // namespace
}  // namespace surmise::learn::cases
