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
  return by_conflicts("t(1; 2). q(1). #modeh p(+t). #modeb q(+t). #example p(1). " + reader);
}

TEST(MagicSets, GroundsOnlyTheObservedAtoms) {
  acts(magic_sets, 1, unobserved(""));
}

TEST(MagicSets, NeedsASingleContext) {
  stays_out(magic_sets, 2, by_conflicts("#modeh(p). #modeb(s). #pos({p}, {}, {s.}). #pos({}, {p})."));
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
  spares(magic_sets, 5, by_conflicts(R"(
    start(1). e(1,2; 2,3; 4,5; 5,6). #pos({reach(3)}, {reach(6)}). #modeh(reach(var(t))). #maxv(2).
    #modeb(1, start(var(t)), (positive)). #modeb(1, reach(var(t)), (positive)).
    #modeb(1, e(var(t), var(t)), (positive)).)"));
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

}  // namespace
}  // namespace surmise::learn::cases
