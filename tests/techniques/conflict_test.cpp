// The techniques of learn/conflict, on each side of their conditions.
#include "techniques/harness.hpp"
#include "techniques/tasks.hpp"

namespace surmise::learn::cases {
namespace {

Case by_conflicts(Case given) {
  return std::move(given).without(column_generation);
}

/// The example observes only `p(1)`. `p(A) :- t(A).` costs 1 and derives `p(2)` too, and `p(A) :- q(A).`
/// costs 2.
Case unobserved(const std::string& reader) {
  return by_conflicts("t(1; 2). q(1). #modeh p(+t). #modeb q(+t). #example p(1). " + reader)
      .without(bracket_pricing);
}

TEST(MagicSets, GroundsOnlyTheObservedAtoms) {
  acts(magic_sets, 1, unobserved(""));
}

TEST(MagicSets, NeedsASingleContext) {
  stays_out(
      magic_sets, 2,
      by_conflicts("#modeh(p). #modeb(s). #pos({p}, {}, {s.}). #pos({}, {p}).").without(bracket_pricing));
}

TEST(MagicSets, SparesWhatABodyReads) {
  spares(magic_sets, 2, unobserved(":- p(2)."));
}

TEST(MagicSets, SparesWhatAConditionReads) {
  spares(magic_sets, 2, unobserved("ok :- q(X) : p(X). #example ok."));
}

TEST(MagicSets, SparesWhatADisjunctionHolds) {
  spares(magic_sets, 2, unobserved("p(2); ok. #example ok."));
}

TEST(MagicSets, SparesWhatABoundedChoiceHolds) {
  spares(magic_sets, 2, unobserved("{ p(2); ok } 1. #example ok."));
}

TEST(MagicSets, SparesWhatAHeadAggregateHolds) {
  spares(magic_sets, 2, unobserved("#sum { 2 : p(2); 1 : ok } 2. #example ok."));
}

TEST(MagicSets, SparesWhatHasAClassicalNegation) {
  spares(magic_sets, 2, unobserved("-p(2)."));
}

TEST(MagicSets, SparesWhatAnExampleCloses) {
  spares(magic_sets, 2, unobserved("").closed());
}

// The example observes only the end of the chain.
TEST(MagicSets, SparesWhatAnotherLearnedRuleReads) {
  spares(magic_sets, 5,
         by_conflicts(R"(
    start(1). e(1,2; 2,3; 4,5; 5,6). #pos({reach(3)}, {reach(6)}). #modeh(reach(var(t))). #maxv(2).
    #modeb(1, start(var(t)), (positive)). #modeb(1, reach(var(t)), (positive)).
    #modeb(1, e(var(t), var(t)), (positive)).)")
             .without(bracket_pricing));
}

TEST(LazyExamples, AddsAnExampleThatTheAnswerFailsOn) {
  acts(lazy_examples, 3, by_conflicts(bird_bias + "#pos({flies(a)}, {}). #pos({}, {flies(b)})."));
}

TEST(LazyExamples, AddsAnExampleWhosePenaltyTheAnswerOverlooks) {
  acts(lazy_examples, 3, by_conflicts(bird_bias + "#pos({flies(a)}, {}). #pos(x@2, {}, {flies(b)})."));
}

TEST(LazyExamples, ProvesThatExamplesContradictEachOther) {
  acts(lazy_examples, unsatisfiable, by_conflicts("#modeh(p). #pos({p}, {}). #pos({}, {p})."));
}

// Each answer set of the choice has to be refuted, by `p :- a. p :- b.`
TEST(LazyExamples, LeavesNegativeExamplesToTheirAnswerSets) {
  spares(lazy_examples, 4, by_conflicts(R"(
    { a; b }. #modeh(p). #modeb(a). #modeb(b). #modeb(not p).
    #neg({a}, {p}). #neg({b}, {p}). #pos({}, {p}).)"));
}

/// A lamp that stays on. `up(T) :- press(T).` costs 2, and `up(T) :- t(T).` would too.
const std::string lamp = R"(
  t(0..2). on(T+1) :- up(T), t(T). on(T+1) :- on(T), t(T).
  #modeh(up(var(t))). #modeb(1, press(var(t)), (positive)). #modeb(1, t(var(t)), (positive)).
  #modeb(1, on(var(t))). #maxv(2).)";
const std::string pressed_at_1 = "#pos({on(2), on(3)}, {on(0), on(1)}, {press(1).}).";

TEST(Brackets, TurnATraceIntoFacts) {
  acts(brackets, 2, by_conflicts(lamp + pressed_at_1));
}

// `up :- on.` fits what the example shows, but only if the lamp lights itself.
TEST(Brackets, KeepWhatHoldsOnALoopFromSupportingItself) {
  spares(brackets, 3, by_conflicts(R"(
    on :- up. #modeh(up). #modeb(on). #modeb(a). #modeb(b).
    #pos({on}, {}, {a. b.}). #pos({}, {on}, {a.}). #pos({}, {on}, {b.}).)"));
}

TEST(Brackets, HoldOnlyWhileASoftExampleIsCovered) {
  spares(brackets, 3, by_conflicts(lamp + pressed_at_1 + "#pos(odd@1, {}, {on(3)}, {press(0).})."));
}

TEST(Brackets, LeaveAHeadCycleOpen) {
  spares(brackets, 2, by_conflicts("a; b. 1 ~ a :- b. 1 ~ b :- a. 3 ~ a. #pos({a, b}, {})."));
}

TEST(BracketPricing, TakesTheRulesOfTheModes) {
  acts(bracket_pricing, 2, by_conflicts(lamp + pressed_at_1));
}

TEST(BracketPricing, NeedsHeadsThatCanBeListed) {
  stays_out(bracket_pricing, 3, by_conflicts(R"(
    n(1). #modeh(p(var(t))). #modeb(1, n(var(t)), (positive)). #modeb(1, var(t) = var(t) + var(t)). #maxv(2).
    #pos({p(2)}, {p(1)}).)"));
}

TEST(BracketPricing, NeedsFewEnoughLearnableAtoms) {
  stays_out(bracket_pricing, 2, by_conflicts(lamp + pressed_at_1).tuned(&Tuning::most_bracketed_points, 2));
}

// `a :- b. b :- a.` gives both, which the shifted disjunction would not.
TEST(BracketPricing, LeavesALoopThroughADisjunctionToTheGrounder) {
  stays_out(bracket_pricing, 4, by_conflicts(R"(
    a; b :- s. #modeh(a). #modeh(b). #modeb(1, a, (positive)). #modeb(1, b, (positive)).
    #pos({a, b}, {}, {s.}). #pos({}, {a, b}).)"));
}

// `p :- s, a.` makes a guess of `p`, which it would not if `not not p` were `p`.
TEST(BracketPricing, LeavesALoopThroughADoubleNegationToTheGrounder) {
  for (const std::string rule :
       {"s :- not not p.", "s :- not { p } 0.", "s :- { not p } 0.", "{ s : not not p }. :- p, not s."}) {
    stays_out(bracket_pricing, 3, by_conflicts(rule + R"(
      #modeh(p). #modeb(1, s, (positive)). #modeb(1, a, (positive)).
      #pos({p}, {}, {a.}). #pos({}, {p}, {a.}). #neg({p}, {}).)"));
  }
}

TEST(FatalRules, AreLeftOutIfTheyFailAHardExample) {
  acts(fatal_rules, 2, by_conflicts(lamp + pressed_at_1));
}

TEST(FatalRules, StayIfThePenaltyIsWorthPaying) {
  spares(fatal_rules, 3, by_conflicts(lamp + pressed_at_1 + "#pos(odd@1, {}, {on(1)}, {press(0).})."));
}

// `p :- x.` derives what the second example excludes, but only in the answer sets that choose `x`.
TEST(FatalRules, MustCertainlyApply) {
  spares(fatal_rules, 2, by_conflicts("{ x }. #modeh(p). #modeb(x). #pos({p}, {}). #pos({}, {p})."));
}

TEST(IdleRules, AreDroppedWithTheirExtensions) {
  acts(idle_rules, 2, by_conflicts(lamp + "#modeb(1, rain(var(t)), (positive))." + pressed_at_1));
}

TEST(IdleRules, SpareWhatOnlyANegativeExampleNeeds) {
  spares(idle_rules, 1, by_conflicts("{ x }. #modeb(x). #pos({}, {x}). #neg({x}, {})."));
  spares(idle_rules, 2,
         by_conflicts("{ x }. :- p. #modeh(p). #modeb(x). #modeb(not x). #pos({}, {x}). #neg({x}, {})."));
}

TEST(IdleRules, SpareWhatHelpsByMakingABodyFalse) {
  spares(idle_rules, 1, by_conflicts("{ x }. s :- x, not p. #modeh(p). #pos({x}, {s})."));
}

TEST(IdleRules, SpareWhatOnlyALearnedBodyReads) {
  spares(idle_rules, 4, by_conflicts(R"(
    #modeh(p). #modeh(q). #modeb(1, q, (negative)). #modeb(1, p, (negative)). #pos({p}, {}). #pos({}, {p}).)"));
}

TEST(IdleRules, NeedEveryExampleAtHand) {
  stays_out(idle_rules, 2,
            by_conflicts("#modeh(p). #modeb(s). #pos({}, {p}). #pos({}, {p}). #pos({p}, {}, {s.}).")
                .tuned(&Tuning::most_bracketed_size, 1));
}

TEST(HarmlessRules, StandInForTheirExtensions) {
  acts(harmless_rules, 2, by_conflicts(lamp + pressed_at_1));
}

// The bare `p.` suits the positive example, but gives the negative one an answer set.
TEST(HarmlessRules, MustBeConstraintsIfAnExampleIsNegative) {
  stays_out(harmless_rules, 2,
            by_conflicts("#modeh(p). #modeb(s). #modeb(not s). #pos({p}, {}, {s.}). #neg({p}, {})."));
}

// No atom of `p` is forbidden, but the two together are.
TEST(HarmlessRules, MustNotReachAnAtomThatMayHarm) {
  spares(harmless_rules, 2, by_conflicts(R"(
    t(1; 2). q(1). s :- p(1). s :- p(2). :- p(1), p(2).
    #modeh p(+t). #modeb q(+t). #example s.)"));
}

const std::string dials = R"(
  dial(1..3). 1 { low(D); high(D) } 1 :- dial(D).
  1 ~ low(1). 1 ~ low(2). 1 ~ low(3). 1 ~ high(1). 1 ~ high(2). 1 ~ high(3).)";

TEST(IndependentParts, AreRefutedApart) {
  acts(independent_parts, 2, by_conflicts(dials + "#pos({}, {}). #neg({low(1)}, {}). #neg({high(2)}, {})."));
}

// Nothing needs an answer set, so one dial that is stuck covers all three examples.
TEST(IndependentParts, CoverAnExampleThatDoesNotObserveThem) {
  acts(independent_parts, 2,
       by_conflicts(dials + "#neg({low(1)}, {}). #neg({low(2)}, {}). #neg({low(3)}, {})."));
}

TEST(IndependentParts, LetOffARuleThatLinksThem) {
  acts(independent_parts, 2,
       by_conflicts(R"(
    { a; b }. #modeb(1, a, (positive)). #modeb(1, b, (positive)).
    #pos({a}, {}). #pos({b}, {}). #neg({a, b}, {}).)")
           .tuned(&Tuning::refutations_before_partition, 0));
}

TEST(IndependentParts, AreNotJoinedByAListedRule) {
  stays_out(independent_parts, 1, by_conflicts("{ a; b }. 1 ~ :- a, b. #pos({a}, {}). #neg({a, b}, {})."));
}

/// `p :- a.` and `q :- b.` cost 4 together, and longer rules are left out at first.
const std::string two_heads = R"(
  { x }. :- p, q, x. #modeh(p). #modeh(q). #modeb(a). #modeb(b). #modeb(x).
  #pos({p}, {q}, {a.}). #pos({q}, {p}, {b.}). #pos({}, {p, q}).)";

Case in_small_stages(const std::string& text) {
  return by_conflicts(text)
      .without(harmless_rules)
      .tuned(&Tuning::first_pool, 1)
      .tuned(&Tuning::pool_growth, 1);
}

TEST(StandIns, ProveThatADearerRuleLeavesNoRoomForTheOthers) {
  acts(stand_ins, 4, in_small_stages(two_heads));
}

// `p :- a. p :- b.` is found first, and `p :- c, d.` costs less.
TEST(StandIns, LeaveRoomForADearerRuleThatIsBetter) {
  acts(stand_ins, 3, in_small_stages(R"(
    #modeh(p). #modeb(a). #modeb(b). #modeb(c). #modeb(d).
    #pos({p}, {}, {a. c. d.}). #pos({p}, {}, {b. c. d.}). #pos({}, {p}, {c.}). #pos({}, {p}, {d.}).)"));
}

}  // namespace
}  // namespace surmise::learn::cases
