// The techniques of learn/sweep, on each side of their conditions.
#include "techniques/harness.hpp"

namespace surmise::learn::cases {
namespace {

/// In the FastLAS dialect, with a cost of 1 for each literal.
std::string with_bounds(const std::string& rest) {
  return "#modeh(ok). #modeb(age(var(a))). #modeb(var(a) >= const(a)). #modeb(var(a) <= const(a)). a(1..9).\n"
         "#bias(\"penalty(1,head). penalty(1,body(X)) :- in_body(X).\").\n" +
         rest;
}

/// `ok :- age(A), A >= 4, A <= 6.` costs 4.
const std::string middle_ages =
    "#pos({ok},{},{age(4).}). #pos({ok},{},{age(6).}). #pos({},{ok},{age(2).}). #pos({},{ok},{age(8).}).\n";

TEST(ThresholdSweep, SearchesComparisonModes) {
  acts(threshold_sweep, 4, with_bounds(middle_ages));
}

TEST(ThresholdSweep, SearchesNumericVariablesWithDecimals) {
  acts(threshold_sweep, 3,
       "#modeh(ill). #modeb(heat(num_var(t))). #pos({ill},{},{heat(38.25).}). #pos({},{ill},{heat(38.2).}).");
}

TEST(ThresholdSweep, SearchesALiteralWithSeveralAnswers) {
  acts(threshold_sweep, 4, with_bounds("#pos({ok},{},{age(1;5).}). #pos({},{ok},{age(1;9).})."));
}

TEST(ThresholdSweep, NeedsAThreshold) {
  stays_out(threshold_sweep, 2, "#modeh(ok). #modeb(a). #pos({ok},{},{a.}). #pos({},{ok},{}).");
}

TEST(ThresholdSweep, NeedsHeadsThatNothingReads) {
  stays_out(threshold_sweep, 1, with_bounds("fine :- ok. #pos({fine},{},{age(4).})."));
}

TEST(ThresholdSweep, NeedsOneAnswerSetInEachContext) {
  stays_out(threshold_sweep, 3, with_bounds("#pos({ok},{},{1{age(1;9)}1.}). #pos({},{ok},{age(5).})."));
}

TEST(AnchoredProof, ProvesAnOptimumThatPaysForARow) {
  acts(anchored_proof, 6, with_bounds(middle_ages + "#maxv(1). #pos(noise@2,{},{ok},{age(5).})."));
}

TEST(AnchoredProof, ProvesThatNoRuleCoversARow) {
  acts(anchored_proof, unsatisfiable, Case(with_bounds(middle_ages)).limited(&Bias::max_body, 2));
}

TEST(AnchoredProof, StaysOutIfColumnsOfAHeadsVariableCanShareOne) {
  // `ok(P) :- age(P,A), limit(P,A).`
  stays_out(anchored_proof, 3, R"(#maxv(1). p(1..4). #modeh(ok(var(p))).
    #modeb(age(var(p),num_var(a))). #modeb(limit(var(p),num_var(a))).
    age(1,2; 2,8; 3,2; 4,8). limit(1,2; 2,8; 3,8; 4,2). #pos({ok(1),ok(2)},{ok(3),ok(4)}).)");
}

/// The things of each context have an age, and the first of them is asked about.
std::string of_things(const std::string& positive, const std::string& negative) {
  return "#maxv(2). #modeh(ok(var(p))). #modeb(age(var(p),num_var(a))).\n#pos({ok(1)},{},{" + positive +
         "}). #pos({},{ok(1)},{" + negative + "}).";
}

TEST(AnchoredProof, TakesTheOnlyThingOfAContextForTheHeads) {
  acts(anchored_proof, 3, of_things("p(1). age(1,7).", "p(1). age(1,3)."));
}

TEST(AnchoredProof, StaysOutIfARuleCanSpeakOfAnotherThing) {
  // `ok(P) :- age(Q,A), A >= 7.`
  stays_out(anchored_proof, 3, of_things("p(1;2). age(1,3; 2,7).", "p(1;2). age(1,3; 2,3)."));
}

TEST(AnchoredProof, LetsTwoColumnsShareAVariable) {
  // `ok :- age(A), limit(A).`
  acts(anchored_proof, 3, with_bounds(R"(#modeb(limit(var(a))).
    #pos({ok},{},{age(2). limit(2).}). #pos({ok},{},{age(8). limit(8).}).
    #pos({},{ok},{age(2). limit(8).}). #pos({},{ok},{age(8). limit(2).}).)"));
}

TEST(AnchoredProof, StaysOutIfAGuardDiffersFromRowToRow) {
  // `ok :- a(A), A >= 10.`
  stays_out(anchored_proof, 2, with_bounds("#pos({ok},{},{age(2). a(10).}). #pos({},{ok},{age(2).})."));
}

TEST(AnchoredProof, StaysOutIfAGuardCanFeedANegation) {
  // `ok :- a(A), not age(A), A <= 1.`
  stays_out(anchored_proof, 3,
            with_bounds("#modeb(not age(var(a))). #pos({ok},{},{}). #pos({},{ok},{age(1).})."));
}

TEST(AnchoredProof, StaysOutIfALiteralHasSeveralAnswers) {
  // `ok :- age(A), A <= 1, age(B), B >= 9.`
  stays_out(anchored_proof, 5,
            with_bounds("#maxv(2). #constant(a,(1;9)).\n"
                        "#pos({ok},{},{age(1;9).}). #pos({},{ok},{age(1).}). #pos({},{ok},{age(9).})."));
}

TEST(AnchoredProof, StaysOutIfOnePenaltyStandsForSeveralRows) {
  stays_out(anchored_proof, 1, R"(#maxv(1). n(1..3). #modeh(p(var(n))). #modeb(var(n) >= const(n)).
    #bias("penalty(2,head).").  #pos(both@1,{p(1),p(2)},{}).)");
}

}  // namespace
}  // namespace surmise::learn::cases
