// The techniques of learn/invention, on each side of their conditions.
#include "techniques/harness.hpp"
#include "techniques/tasks.hpp"

namespace surmise::learn::cases {
namespace {

/// `p(A,B) :- e(A,B), not p(B,A).` costs 3. It has two answer sets, and its well-founded model decides
/// nothing.
const std::string one_way = R"(
  e(1,2; 2,1). #pos({p(1,2)}, {p(2,1)}). #modeh(p(var(t), var(t))). #maxv(2).
  #modeb(1, e(var(t), var(t)), (positive)). #modeb(1, p(var(t), var(t)), (negative)). )";

/// `q. k :- s, not k.` costs 4. The fact derives what a negative example forbids, where no answer set is
/// left.
const std::string forbidden_but_void = R"(
  #modeh(q). #modeh(k). #modeb(q). #modeb(not k). #modeb(s). #modeb(not s).
  #pos({q}, {}). #neg({q}, {}, {s.}). #neg({}, {q}, {s.}). )";

TEST(Enumeration, FindsARecursiveDefinition) {
  acts(enumeration, 5, reach);
}

TEST(Enumeration, LeavesAnUnstratifiedOptimumToTheProof) {
  acts(enumeration, 3, one_way);
}

TEST(Enumeration, NeedsALearnedPredicate) {
  stays_out(enumeration, 3, birds);
}

TEST(BeamSearch, BuildsATargetRuleWithItsDefinition) {
  acts(beam_search, 4, idle);
}

TEST(BeamSearch, NeedsATargetRule) {
  stays_out(beam_search, 5, reach);
}

TEST(ReaderCosts, LeavesRoomForTheCheapestReader) {
  acts(reader_costs, 4, Case(idle).limited(&Bias::max_cost, 4));
}

TEST(ReaderCosts, ChargesNoReaderToAnObservedDefinition) {
  acts(reader_costs, 3, Case(one_way).limited(&Bias::max_cost, 3));
}

TEST(ReaderCosts, ChargesNoReaderWhereAnExampleIsNegative) {
  acts(reader_costs, 2, Case(paradox).limited(&Bias::max_cost, 2));
}

TEST(ReaderCosts, NeedsCostsThatCanBeListed) {
  stays_out(reader_costs, 1, scored_by_program);
}

// In `busy(A) :- t(A). idle(A) :- w(A), not busy(A).` two types with common values meet in `busy`.
TEST(ReaderCosts, FindsAReaderOfAnotherType) {
  acts(reader_costs, 3, R"(
    t(1; 2). w(1..3). #maxv(1). #pos({idle(3)}, {idle(1), idle(2)}).
    #modeh(busy(var(t))). #modeh(idle(var(w))). #modeb(not busy(var(w))).)");
}

// The base case and the recursive rule cost the whole optimum, so the second has only just room beside the
// first.
TEST(ReaderCosts, LeavesRoomForTheCheapestPartner) {
  acts(reader_costs, 5, Case(reach).limited(&Bias::max_cost, 5));
}

// `won(A) :- move(A,B), not won(B).` is the whole hypothesis.
TEST(ReaderCosts, NeedsNoPartnerUnderNegation) {
  spares(reader_costs, 3,
         Case(R"(
    move(1,2; 2,3; 3,4). #pos({won(1), won(3)}, {won(2), won(4)}). #modeh(won(var(t))). #maxv(2).
    #modeb(1, move(var(t), var(t)), (positive)). #modeb(1, won(var(t))).)")
             .limited(&Bias::max_cost, 3));
}

TEST(ForbiddenDefinitions, DropsAPlainDefinitionThatDerivesTooMuch) {
  acts(forbidden_definitions, 5, reach);
}

TEST(ForbiddenDefinitions, KeepsADefinitionThatIsNotPlain) {
  acts(forbidden_definitions, 4, coin);
}

TEST(ForbiddenDefinitions, NeedsPositiveExamples) {
  stays_out(forbidden_definitions, 4, forbidden_but_void);
}

// `reach(A) :- e(A,B), reach(B).` derives `reach(8)` from the wanted `reach(2)`.
TEST(ContradictedDefinitions, DropsARuleThatLeadsFromAWantedAtomToAForbiddenOne) {
  acts(contradicted_definitions, 5, reach + "e(8,2).");
}

// `p :- not q.` derives `p` in the example that forbids both.
TEST(ContradictedDefinitions, ReadsNotFromTheForbiddenAtoms) {
  acts(contradicted_definitions, 4, R"(
    #modeh(p). #modeh(q). #modeb(not p). #modeb(not q). #modeb(1, f, (positive)).
    #pos({p, q}, {}, {f.}). #pos({}, {p, q}).)");
}

// The rules of the coin each derive an atom that the other example forbids.
TEST(ContradictedDefinitions, NeedsOneAnswerSetForEachWorld) {
  stays_out(contradicted_definitions, 4, coin);
}

// Only one of `p` and `q` is needed, so `r :- p.` is no contradiction where `r` is forbidden.
TEST(ContradictedDefinitions, TakesOnlyRowsOfOnePoint) {
  spares(contradicted_definitions, 6, R"(
    ok :- p. ok :- q. #modeh(p). #modeh(q). #modeh(r). #modeb(1, p, (positive)). #modeb(1, r, (positive)).
    #modeb(1, f, (positive)). #modeb(1, g, (positive)).
    #pos({p, r}, {q}, {f.}). #pos({ok}, {r}, {g.}). #pos({}, {p, q, r}).)");
}

TEST(ContradictedDefinitions, NeedsPositiveExamples) {
  stays_out(contradicted_definitions, 2, paradox);
}

TEST(CircularDefinitions, DropsARuleWithItsHeadInItsBody) {
  acts(circular_definitions, 5, Case(reach).limited(&Bias::head_in_own_body, 1));
}

TEST(CircularDefinitions, KeepsARuleThatReadsAnotherAtomOfItsPredicate) {
  spares(circular_definitions, 3, one_way);
}

TEST(CircularDefinitions, NeedsPositiveExamples) {
  stays_out(circular_definitions, 2, paradox);
}

TEST(UnfoundedDefinitions, DropsRecursionWithoutABase) {
  acts(unfounded_definitions, 5, reach);
}

TEST(UnfoundedDefinitions, KeepsARuleThatDeniesAnUndefinedPredicate) {
  spares(unfounded_definitions, 1, scored_by_program);
}

// The base `c :- s.` is the dearest of the three rules, so it stands last in its set.
TEST(UnfoundedDefinitions, KeepsRulesThatALaterOneFounds) {
  acts(unfounded_definitions, 7, R"(
    t(1; 2). s(1). #modeh a(+t). #modeh b(+t). #modeh c(+t). #modeb b(+t). #modeb c(+t). #modeb s(+t) =2.
    #example a(1). #example b(1). #example c(1). #example not a(2). #example not b(2). #example not c(2).)");
}

TEST(OddLoops, RefutesARuleThatDeniesItsOwnHead) {
  acts(odd_loops, 6, R"(
    e(1,1). #maxv(2). #modeh(heads(var(t),var(t))). #modeh(tails).
    #modeb(1, heads(var(t),var(t))). #modeb(tails). #modeb(1, e(var(t),var(t)), (positive)).
    #pos({heads(1,1)}, {tails}). #pos({tails}, {heads(1,1)}).)");
}

TEST(OddLoops, KeepsARuleThatDeniesAnotherAtomOfItsPredicate) {
  spares(odd_loops, 3, one_way);
}

// The best rule is `won(A) :- move(A,B), not won(B).`
TEST(OddLoops, KeepsARuleThatDeniesAnAtomOfItsOwnVariable) {
  spares(odd_loops, 3, R"(
    move(a,b; b,a). #pos({won(a)}, {won(b)}). #modeh(won(var(t))). #maxv(2).
    #modeb(1, move(var(t), var(t)), (positive)). #modeb(1, won(var(t)), (negative)).)");
}

// The rule for one way leaves the second example no answer set, which is worth its penalty.
TEST(OddLoops, NeedsTheLoopInEveryWorld) {
  spares(odd_loops, 4, one_way + "#pos(x@1, {}, {}, {e(3,3).}).");
}

TEST(OddLoops, NeedsPositiveExamples) {
  stays_out(odd_loops, 2, paradox);
}

TEST(DefinitionCoverage, RefutesASetThatMissesARow) {
  acts(definition_coverage, 5, reach);
}

TEST(DefinitionCoverage, LeavesRowsToTargetRules) {
  spares(definition_coverage, 4, idle);
}

TEST(DefinitionCoverage, JudgesAnUndecidedSetInItsFavour) {
  acts(definition_coverage, 3, one_way);
}

TEST(DefinitionCoverage, NeedsUncontestedPoints) {
  spares(definition_coverage, 4, coin);
}

TEST(DefinitionCoverage, NeedsPositiveExamples) {
  spares(definition_coverage, 4, forbidden_but_void);
}

/// The definition of `busy` costs 3, and each of two target rules that deny it costs 2. Each of the two plain
/// rules that do as well costs one more than the given weight.
Case two_readers(int weight) {
  return Case(R"(
    t(1..3). u(x). e(1,x; 2,x). free(3). #modeh busy(+t). #modeh idle(+t). #modeh calm(+t).
    #example idle(3). #example not idle(1). #example calm(3). #example not calm(2).
    #modeb e(+t,-u) =2. #modeb not busy(+t). #modeb free(+t) =)" +
              std::to_string(weight) + ".")
      .limited(&Bias::max_variables, 2);
}

TEST(DualScreening, RefutesDefinitionsThatNoReaderPaysFor) {
  acts(dual_screening, 6, two_readers(2));
}

TEST(DualScreening, KeepsDefinitionsThatTwoReadersPayForTogether) {
  acts(dual_screening, 7, two_readers(3));
}

TEST(DualScreening, CountsTheRowsThatTheDefinitionsMeet) {
  spares(dual_screening, 5, reach);
}

TEST(DualScreening, NeedsUncontestedPoints) {
  spares(dual_screening, 6, bet);
}

TEST(LazyRelations, EvaluatesAPlainUnobservedDefinitionByRows) {
  acts(lazy_relations, 4, idle);
}

// The definition of `busy` meets a row itself. Without that, its reader would not beat the rule for `free`.
TEST(LazyRelations, NeedsUnobservedDefinitions) {
  spares(lazy_relations, 4,
         Case(R"(
    t(1..3). u(x). e(1,x; 2,x). free(3). #modeh busy(+t). #modeh idle(+t).
    #modeb e(+t,-u). #modeb not busy(+t). #modeb free(+t) =2.
    #example idle(3). #example not idle(1). #example busy(1). #example not busy(3).)")
             .limited(&Bias::max_variables, 2));
}

// Without guards, the target rule is `idle(A) :- t(A), not busy(A).`
TEST(LazyRelations, NeedsGuards) {
  stays_out(lazy_relations, 5, Case(idle + "#modeb(t(var(t))).").guarded(false));
}

// The best hypothesis defines `reach` by recursion, for `lost(A) :- not reach(A).`
TEST(LazyRelations, NeedsPlainDefinitions) {
  spares(lazy_relations, 7,
         Case(R"(
    t(1..6). start(1). e(1,2; 2,3; 4,5; 5,6). #maxv(2). #modeh(reach(var(t))). #modeh(lost(var(t))).
    #modeb(start(var(t))). #modeb(e(var(t), var(t))). #modeb(reach(var(t))). #modeb(not reach(var(t))).
    #pos({lost(4), lost(5), lost(6)}, {lost(1), lost(2), lost(3)}).)")
             .limited(&Bias::max_body, 2));
}

/// No rule can tell the two contexts apart.
const std::string blind = "#modeh(p). #modeb(1, p, (positive)). #pos({p}, {}, {s.}). #pos({}, {p}). ";

TEST(FiniteSpace, ProvesThatNoSetOfDefinitionsDoes) {
  acts(finite_space, unsatisfiable, Case(blind).limited(&Bias::rule_cost_limit, 3));
}

TEST(FiniteSpace, FindsAHypothesisThatCostsMoreThanAnyRule) {
  acts(finite_space, 5, Case(reach).limited(&Bias::rule_cost_limit, 4));
}

// The recursive rule costs 7, so the first rounds list only a few of the definitions.
TEST(FiniteSpace, NeedsEveryDefinitionToBeListed) {
  spares(finite_space, 9,
         Case(R"(
    t(1..6). start(1). e(1,2; 2,3; 4,5; 5,6). #example reach(3). #example not reach(6).
    #modeh reach(+t). #modeb start(+t). #modeb e(-t,+t) =5. #modeb reach(+t).)")
             .limited(&Bias::max_variables, 2)
             .limited(&Bias::rule_cost_limit, 8));
}

TEST(FiniteSpace, NeedsALimitOnTheCostOfARule) {
  stays_out(finite_space, 5, reach);
}

TEST(FiniteSpace, NeedsFewDefinitions) {
  stays_out(finite_space, 5,
            Case(reach).limited(&Bias::rule_cost_limit, 4).tuned(&Tuning::most_finite_definitions, 1));
}

TEST(FiniteSpace, NeedsEveryGoalToBeHard) {
  stays_out(finite_space, 7, Case(reach + "#pos(x@2, {}, {reach(4)}).").limited(&Bias::rule_cost_limit, 4));
}

}  // namespace
}  // namespace surmise::learn::cases
