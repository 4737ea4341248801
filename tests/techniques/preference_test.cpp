// The techniques that choice rules, weak constraints and orderings bring, and what those do to the older
// ones.
#include "techniques/harness.hpp"

namespace surmise::learn::cases {
namespace {

/// The examples differ in which of `p`, `q` and `r` hold.
const std::string menus = R"(
  #pos(none, {}, {}). #pos(p, {}, {}, {p. twin.}). #pos(q, {}, {}, {q.}). #pos(qr, {}, {}, {q. r.}). #pos(r, {}, {}, {r.}).
  #modeo(1, p, (positive)). #modeo(1, q, (positive)). #modeo(1, r, (positive)). #weight(1). )";

Case in_general(Case given) {
  return std::move(given).without(preference_search);
}

TEST(PreferenceSearch, RanksByLevels) {
  acts(preference_search, 3,
       menus + "#maxp(2). #brave_ordering(none, q). #brave_ordering(none, r). #brave_ordering(qr, p).");
}

TEST(PreferenceSearch, WeighsWrongOrderingsAgainstRules) {
  acts(preference_search, 2,
       menus + "#brave_ordering(a@5, none, p). #brave_ordering(b@1, p, none). #pos(c, {}, {}).");
}

TEST(PreferenceSearch, ComparesEveryPairOfAnswerSets) {
  const std::string task =
      "{ p; q }. #modeo(1, p). #modeo(1, q). #weight(1). #maxp(2). #pos(a, {}, {p}). #pos(b, {p}, {}). ";
  acts(preference_search, 1, task + "#cautious_ordering(a, b). #brave_ordering(a, a, =).");
  acts(preference_search, 2, task + "#cautious_ordering(a, b). #brave_ordering(a, a, <).");
}

TEST(PreferenceSearch, ProvesThatNothingHelps) {
  acts(preference_search, unsatisfiable, menus + "#brave_ordering(none, p). #brave_ordering(p, none).");
  acts(preference_search, unsatisfiable, menus + "#brave_ordering(none, p). #neg({}, {}).");
}

TEST(PreferenceSearch, NeedsABiasOfWeakConstraintsAlone) {
  stays_out(preference_search, 2, menus + "#modeh(p). #pos(z, {p}, {}). #brave_ordering(none, q).");
  stays_out(preference_search, 1, menus + "1 ~ :~ twin. [1@1, t]\n #brave_ordering(none, p).");
}

TEST(PreferenceSearch, NeedsFewAnswerSetsAndRulesThatCostSomething) {
  stays_out(preference_search, 1,
            Case("{ s; t }. #modeo(1, s, (positive)). #modeo(1, t, (positive)). " + menus +
                 "#brave_ordering(none, p).")
                .tuned(&Tuning::most_compared_pairs, 15));
  stays_out(preference_search, 0,
            menus + "#bias(\"penalty(1, h) :- in_head(X).\"). #brave_ordering(none, p).");
}

TEST(TwinColumns, TriesOneOfTwoEqualRules) {
  acts(twin_columns, 2,
       menus + "#modeo(1, twin, (positive)). #brave_ordering(none, p). #brave_ordering(none, q).");
}

// With one level, `p` outweighs `q` only if both of its rules are used.
TEST(TwinColumns, SparesBothTogether) {
  spares(twin_columns, 3,
         Case(menus + "#modeo(1, twin, (positive)). #brave_ordering(none, q). #brave_ordering(q, p).")
             .limited(&Bias::max_body, 1));
}

TEST(LevelSymmetry, FillsTheLevelsFromTheTop) {
  acts(level_symmetry, 2, menus + "#maxp(3). #brave_ordering(none, q). #brave_ordering(q, p).");
}

// The rule for `q` has to stand below the task's own for `p`, with nothing above it.
TEST(LevelSymmetry, NeedsATaskWithoutCostsOfItsOwn) {
  stays_out(level_symmetry, 1,
            menus + ":~ p. [1@2, own]\n #maxp(3). #brave_ordering(none, q). #brave_ordering(q, p).");
}

TEST(IdleRules, DropsAWeakConstraintThatNoOrderedExampleMeets) {
  acts(idle_rules, 1, in_general(menus + "#brave_ordering(none, p)."));
}

TEST(IdleRules, SparesWhatOnlyAWeakConstraintOfTheTaskReads) {
  spares(idle_rules, 2,
         ":~ h. [1@1]\n #modeh(h). #modeb(1, s). #pos(a, {}, {}). #pos(b, {}, {}, {s.}). #brave_ordering(a, "
         "b).");
}

// Only a constraint can take away the answer set of `a` that ties with `b`.
TEST(IdleRules, SparesAConstraintThatACautiousOrderingNeeds) {
  spares(idle_rules, 1,
         "{ x }. :~ x. [1@1]\n #modeb(1, x). #pos(a, {}, {}). #pos(b, {}, {}, {:~ #true. [1@1, b]}). "
         "#cautious_ordering(a, b).");
}

TEST(IdleRules, DropsAChoiceOfWhatCannotHold) {
  acts(idle_rules, 3,
       "#modeha(x). #modeha(y). #maxhl(1). #modeb(1, s). :- y. #pos({x}, {}, {s.}). #pos({}, {x}, {s.}). "
       "#neg({x}, {}).");
}

// The choice derives nothing that a positive example wants, but its bounds rule the negative one out.
TEST(IdleRules, SparesAChoiceForItsBounds) {
  spares(idle_rules, 4, "x. y :- s. #modeha(x). #modeha(y). #minhl(2). #pos({}, {}). #neg({}, {}, {s.}).");
}

TEST(IdleRules, NeedsAMonotoneFinalBias) {
  const std::string task =
      "#modeh(p). #modeh(q). #modeb(not s). #pos({p}, {}). #bias(\"intermediate(X) :- in_head(X).\"). ";
  acts(idle_rules, 3, task + "#final_bias(\"penalty(2, p) :- intermediate(p).\").");
  stays_out(idle_rules, 2, task + "#final_bias(\"penalty(9, q) :- not intermediate(q).\").");
}

TEST(FatalRules, DropsAChoiceWhoseBoundsAnExampleViolates) {
  acts(fatal_rules, 4,
       "#modeha(x). #modeha(y). #minhl(2). #pos({x}, {y}). #pos({y}, {x}). #neg({}, {x, y}).");
}

TEST(FatalRules, CountsAnAtomOnceThoughTwoElementsGiveIt) {
  spares(fatal_rules, 5,
         "#modeha(x(var(t))). #minhl(2). #modeb(1, e(var(t),var(t)), (positive)). #maxv(2). "
         "#pos({x(1)}, {}, {e(1,1).}). #pos({x(1)}, {x(2)}, {e(1,2).}). #pos({x(2)}, {x(1)}, {e(1,2).}). "
         "#neg({}, {x(1)}, {e(1,1).}).");
}

TEST(HarmlessRules, LetsAFreeChoiceStandForItsExtensions) {
  acts(harmless_rules, 2, "#modeha(x). #maxhl(1). #modeb(1, s). #pos({x}, {}, {s.}). #pos({}, {x}, {s.}).");
}

TEST(HarmlessRules, SparesTheExtensionsWhereAnOrderingIsCautious) {
  spares(harmless_rules, 3,
         ":~ x. [1@1]\n #modeha(x). #maxhl(1). #modeb(1, s, (positive)). #pos(a, {x}, {}, {s.}). #pos(b, {}, "
         "{x}, {s.}). "
         "#pos(c, {}, {}). #cautious_ordering(c, a). #pos(d, {}, {}, {s. u.}). #brave_ordering(d, d).");
}

/// Only a search shows that `c` holds in every answer set.
const std::string settled =
    "{ a; b; c }. :- a, b, not c. :- not a, not b, not c. :- a, not b, not c. :- b, not a, not c. "
    "#modeb(1, c). #modeb(1, s, (positive)). #neg({}, {}, {s.}). #pos({}, {}). ";

TEST(Backbones, FixesWhatEveryAnswerSetAgreesOn) {
  acts(backbones, 1, Case(settled).without(column_generation));
}

TEST(Backbones, NeedsTheSolversProof) {
  stays_out(backbones, 1, Case(settled).without(column_generation).tuned(&Tuning::most_backbone_calls, 1));
}

/// Each guest has tea or not, but never two of them together.
const std::string tea =
    "#modeha(tea(var(g))). #maxhl(1). #maxv(2). #modeb(1, guest(var(g)), (positive)). #modeb(2, tea(var(g)), "
    "(positive)). "
    "#modeb(1, var(g) < var(g)). #pos({tea(1)}, {}, {guest(1..2).}). #pos({tea(2)}, {}, {guest(1..2).}). ";

TEST(GenerateAndTest, RunsOnSmallContexts) {
  acts(generate_and_test, 6,
       Case(tea + "#neg({tea(1), tea(2)}, {}, {guest(1..2).}).").tuned(&Tuning::generating_head_start, 0));
}

Case repaired(const std::string& text) {
  return Case(text)
      .tuned(&Tuning::generating_head_start, 0)
      .tuned(&Tuning::leading_factor, 1000)
      .without(generate_and_test)
      .without(column_generation);
}

TEST(RepairSearch, ProvesTheOptimumOfHardExamples) {
  acts(repair_search, 6, repaired(tea + "#neg({tea(1), tea(2)}, {}, {guest(1..2).})."));
}

// `q :- p.` cannot apply until the choice is there, and the constraint is needed before either.
TEST(RepairSearch, SparesARuleThatAppliesOnlyAfterAnother) {
  spares(repair_search, 6,
         repaired("#modeha(p). #maxhl(1). #modeh(q). #modeb(1, p, (positive)). #modeb(1, s, (positive)). "
                  "#modeb(1, u, (positive)). "
                  "#pos({p, q}, {}, {s.}). #pos({}, {p, q}, {s.}). #neg({p}, {}). #neg({}, {}, {u.})."));
}

// The first contexts cannot tell `s` from `u`.
TEST(RepairSearch, TellsRulesApartOnceAContextDoes) {
  spares(repair_search, 1,
         repaired("#modeb(1, s, (positive)). #modeb(1, u, (positive)). #neg({}, {}, {s. u.}). #pos({}, {}, "
                  "{s. {a; b}.})."));
}

TEST(RepairSearch, NeedsHardExamplesAndNoDisjunction) {
  stays_out(repair_search, 4, repaired(tea + "#neg(n@2, {tea(1), tea(2)}, {}, {guest(1..2).})."));
  stays_out(repair_search, 1,
            repaired("a; b. a :- b. b :- a. #modeb(1, s, (positive)). #neg({a}, {}, {s.}). #pos({a}, {})."));
}

TEST(GenerateAndTest, NeedsANegativeExampleAndFewGuesses) {
  stays_out(generate_and_test, 2, Case(tea).tuned(&Tuning::generating_head_start, 0));
  stays_out(generate_and_test, 6,
            Case("{ a; b }. #pos({a}, {b}). " + tea + "#neg({tea(1), tea(2)}, {}, {guest(1..2).}).")
                .tuned(&Tuning::generating_head_start, 0)
                .tuned(&Tuning::most_guesses, 1));
}

}  // namespace
}  // namespace surmise::learn::cases
