// The techniques of learn/master, on each side of their conditions.
#include "techniques/harness.hpp"
#include "techniques/tasks.hpp"

namespace surmise::learn::cases {
namespace {

TEST(HeuristicPricing, FindsAConnectedRule) {
  acts(heuristic_pricing, 3, birds);
}

// The best rule is `p(A) :- t(A), alarm(B).`
TEST(HeuristicPricing, LeavesADisconnectedRuleToExactPricing) {
  acts(heuristic_pricing, 3, R"(
    t(1). #pos({p(1)}, {}, {alarm(x).}). #pos({}, {p(1)}).
    #modeh(p(var(t))). #modeb(1, t(var(t)), (positive)). #modeb(1, alarm(var(u)), (positive)).)");
}

TEST(FarkasPricing, FindsARuleForEachUnmetRow) {
  acts(farkas_pricing, 4, triangle);
}

TEST(FarkasPricing, ProvesThatNoRuleMeetsARow) {
  acts(farkas_pricing, unsatisfiable, bird_bias + "#pos({flies(a)}, {flies(c)}).");
}

TEST(FarkasPricing, RaisesTheCapBeforeItGivesUp) {
  acts(farkas_pricing, 41,
       "t(1; 2). q(1). #modeh p(+t). #modeb q(+t) =40. #example p(1). #example not p(2).");
}

TEST(FarkasPricing, NeedsACoveringRow) {
  stays_out(farkas_pricing, 3, bird_bias + "#pos(a@5, {flies(a)}, {flies(b)}).");
}

// The goal holds while `p` is not derived, so it gives no row.
TEST(FarkasPricing, TakesNoRowFromAGoalThatAnAbsenceMeets) {
  stays_out(farkas_pricing, 1,
            "ok :- q. ok :- not p. #modeh(p). #modeh(q). #pos({ok}, {}). #pos(x@2, {q}, {}).");
}

/// A rule for a side of the triangle costs 4, so the duals add up to 6 and a cover of sides costs 8. The rule
/// for `all` meets every row, and costs one more than the given weight.
std::string triangle_or_all(int weight) {
  return R"(
    t(0..3). a(1; 2). b(2; 3). c(1; 3). all(1..3). #modeh p(+t).
    #example not p(0). #example p(1). #example p(2). #example p(3).
    #modeb a(+t) =3. #modeb b(+t) =3. #modeb c(+t) =3. #modeb all(+t) =)" +
         std::to_string(weight) + ".";
}

TEST(DualPricing, FindsARuleOfNegativeReducedCost) {
  acts(dual_pricing, 5, triangle_or_all(4));
}

TEST(DualPricing, FindsARuleWithinTheGap) {
  acts(dual_pricing, 7, triangle_or_all(6));
}

TEST(DualPricing, ProvesACoverAboveTheRelaxation) {
  acts(dual_pricing, 8, triangle_or_all(8));
}

// The rule for `q` meets no row, and still pays.
TEST(DualPricing, NeedsGoalsWithoutPenalties) {
  stays_out(dual_pricing, 5, triangle + "#modeh(q). #pos(x@3, {q}, {}).");
}

// The rule for `q` meets no row, and no cover does without it.
TEST(DualPricing, KeepsARuleThatMeetsNoRow) {
  spares(dual_pricing, 5, triangle_bias + "bad :- p(1), not q. #modeh(q). #pos({p(1), p(2), p(3)}, {bad}).");
}

TEST(CappedDuals, PriceBesideASoftGoal) {
  acts(capped_duals, 5, triangle + "#modeh(q). #pos(x@3, {q}, {}).");
}

TEST(CappedDuals, PriceWhereNoGoalIsHard) {
  acts(capped_duals, 4,
       triangle_bias + "#pos(x@9, {p(1)}, {}). #pos(y@9, {p(2)}, {}). #pos(z@9, {p(3)}, {}).");
}

// With a value of 4 for the row of `p(4)`, the duals would refute the hypothesis that pays for it.
TEST(CappedDuals, GiveARowNoMoreThanItsPenalty) {
  acts(capped_duals, 7, triangle_or_all(4) + " t(4). d(4). #modeb d(+t) =3. #example p(4) =2.");
}

// The rules may cost 2, but the score to beat is higher.
TEST(CappedDuals, MeasureTheGapAgainstTheScore) {
  spares(capped_duals, 7,
         Case(triangle_bias + "#pos(x@5, {p(1)}, {}). #pos(y@9, {p(2)}, {}). #pos(z@6, {p(3)}, {}).")
             .limited(&Bias::max_cost, 2));
}

// The best rule causes a penalty of 20, of which the duals know nothing.
TEST(CappedDuals, NeedASmallGap) {
  stays_out(capped_duals, 22, triangle_bias + "a(4). c(4). #pos({p(1)}, {}). #pos(x@20, {}, {p(4)}).");
}

TEST(CappedDuals, LeaveHardGoalsToDualPricing) {
  stays_out(capped_duals, 4, triangle);
}

TEST(UnavoidablePenalties, CountTheSmallerOfTwoThatContradict) {
  acts(unavoidable_penalties, 4, "#modeh(p). #pos(x@5, {p}, {}). #pos(y@3, {}, {p}).");
}

TEST(UnavoidablePenalties, CountASoftGoalAgainstAHardOne) {
  acts(unavoidable_penalties, 8, "#modeh(p). #pos({p}, {}). #pos(y@7, {}, {p}).");
}

TEST(UnavoidablePenalties, CountAGoalThatNothingMeets) {
  acts(unavoidable_penalties, 7, triangle + "#pos(x@3, {q}, {}).");
}

TEST(UnavoidablePenalties, NeedTheSamePoint) {
  stays_out(unavoidable_penalties, 2, "#modeh(p). #modeb(f). #pos(x@5, {p}, {}, {f.}). #pos(y@3, {}, {p}).");
}

// Each of the two examples has an answer set of its own under the best hypothesis.
TEST(UnavoidablePenalties, LeaveUnstratifiedHypothesesAlone) {
  acts(unavoidable_penalties, 4, R"(
    #modeh(heads). #modeh(tails). #modeb(heads). #modeb(tails). #pos(x@9, {heads}, {}). #pos(y@9, {}, {heads}).)");
}

}  // namespace
}  // namespace surmise::learn::cases
