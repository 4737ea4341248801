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

}  // namespace
}  // namespace surmise::learn::cases
