// Program text in; facts, open atoms, messages and limits out.
#include "ground/grounder.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <deque>
#include <thread>

#include "syntax/parse.hpp"
#include "syntax/predicates.hpp"

namespace surmise::ground {
namespace {

using testing::IsSubstring;

class Ground : public testing::Test {
 protected:
  const syntax::Program* parse(const std::string& text) {
    return &programs.emplace_back(syntax::parse_text({symbols, sources, budget}, "test", text));
  }

  Grounding ground_text(const std::string& text) { return ground(symbols, std::array{parse(text)}, runtime); }

  /// What is shown, in the order of terms, with `?` after what is open.
  std::string describe(const Grounding& grounding) const {
    std::vector<Grounding::Output> outputs = grounding.outputs();
    std::ranges::sort(outputs, syntax::TermOrder{symbols}, &Grounding::Output::term);
    std::string text;
    for (const auto& [term, condition] : outputs) {
      text += (text.empty() ? "" : " ") + symbols.to_string(term) + (condition ? "?" : "");
    }
    return text;
  }
  std::string shown(const std::string& text) { return describe(ground_text(text)); }

  /// `line:column: message`
  std::string error(const std::string& text) {
    try {
      return "no error: " + shown(text);
    } catch (const base::InputError& fault) {
      const base::Place place = sources.place(fault.location());
      return std::to_string(place.line) + ":" + std::to_string(place.column) + ": " + fault.what();
    }
  }

  std::optional<base::Limit> limit_met(const std::string& text, double seconds, std::size_t bytes) {
    const syntax::Program* program = parse(text);
    const base::Budget limited(seconds, bytes, nullptr);
    try {
      ground(symbols, std::array{program}, {limited, workers, warnings});
      return std::nullopt;
    } catch (const base::Interrupted& interrupted) {
      return interrupted.limit();
    }
  }

  Grounder prepare(const std::string& text, const std::string& varying_atoms) {
    std::set<syntax::Signature> varying;
    syntax::add_defined(symbols, *parse(varying_atoms), varying);
    return {symbols, std::array{parse(text)}, varying, runtime};
  }
  Grounding add(const Grounder& grounder, const std::string& text) {
    return grounder.ground(std::array{parse(text)}, runtime);
  }

  syntax::Symbol atom(const std::string& text) { return parse(text + ".")->facts.at(0); }
  syntax::Signature predicate(const char* name, std::uint32_t arity) { return {symbols.name(name), arity}; }

  syntax::Symbols symbols;
  base::Sources sources;
  base::Budget budget;
  base::Workers workers;
  base::Warnings warnings;
  base::Runtime runtime{budget, workers, warnings};
  std::deque<syntax::Program> programs;
};

TEST_F(Ground, PoolsAndIntervalsStandForEachOfTheirValues) {
  EXPECT_EQ(shown("p(1..2, (a;b)). q(1;2,3). r(3..1)."), "q(1) p(1,a) p(1,b) p(2,a) p(2,b) q(2,3)");
  EXPECT_EQ(shown("n(2). p(X) :- n(N), X = N..N+1. a :- n(1;2). b :- n(3..4)."), "a n(2) p(2) p(3)");
}

TEST_F(Ground, DivisionRoundsTowardsZero) {
  EXPECT_EQ(shown("p(-7/2, -7\\2, 7\\-2, 2**10, 2**-1, |-3|, 6&3, 6?3, 6^3, ~0)."),
            "p(-3,-1,1,1024,0,3,2,7,5,-1)");
}

TEST_F(Ground, LinearTermsBindTheirVariable) {
  EXPECT_EQ(shown("q(5;6;a). p(X) :- q(2*X+1). r(X) :- q(-X). #show p/1. #show r/1."),
            "p(2) r(-6) r(-5) r(-a)");
  EXPECT_EQ(shown("p(X,Y) :- (X,f(Y-1)) = (a,f(3))."), "p(a,4)");
}

TEST_F(Ground, UndefinedArithmeticDropsTheInstanceWithOneWarning) {
  EXPECT_EQ(shown("q(0;2;a). p(4/X) :- q(X). #show p/1."), "p(2)");
  ASSERT_EQ(warnings.all().size(), 1U);
  EXPECT_PRED_FORMAT2(IsSubstring, "undefined", warnings.all()[0].message);
}

TEST_F(Ground, OverflowWrapsOnRequestWithOneWarning) {
  const syntax::Program* program = parse("q(65536; 70000). p(X*X) :- q(X). #show p/1.");
  EXPECT_EQ(describe(ground(symbols, std::array{program}, runtime, Overflow::wrap)), "p(0) p(605032704)");
  ASSERT_EQ(warnings.all().size(), 1U);
  EXPECT_PRED_FORMAT2(IsSubstring, "wrap", warnings.all()[0].message);
  EXPECT_EQ(sources.place(warnings.all()[0].location).line, 1U);
}

TEST_F(Ground, OverflowIsAnError) {
  for (const char* text : {"p(2147483647+1).", "q(65536). p(X*X) :- q(X).", "p(2**31).", "p(3**2000000000).",
                           "p(N) :- N = #sum{2147483647,a; 1,b}.", "q(-2147483647-1). p(-X) :- q(X)."}) {
    EXPECT_PRED_FORMAT2(IsSubstring, "overflow", error(text));
  }
  EXPECT_EQ(shown("p(2147483646..2147483647). a :- #sum{X : p(X)} > 2147483647."),
            "a p(2147483646) p(2147483647)");
}

TEST_F(Ground, AnUnsafeVariableIsNamedAtItsPlace) {
  EXPECT_PRED_FORMAT2(IsSubstring, "2:17: unsafe variable 'Y'", error("q(1).\np(X) :- q(X), X<Y."));
  for (const char* text :
       {"p(X).", "a :- not p(X).", "a :- p(X*X).", "a :- p(0*X).", "{p(X)}.", "p(1..X).",
        "a :- #count{X : p} > 0.", "a :- not X = #count{1 : p}.", "{p(X) : q(X)} :- not r(X).", "p(X); q.",
        "a :- not p(X) : q.", ":~ a. [X]", "#show X : a."}) {
    EXPECT_PRED_FORMAT2(IsSubstring, "unsafe variable 'X'", error(text)) << text;
  }
  EXPECT_PRED_FORMAT2(IsSubstring, "unsafe variable '_'", error("p(_)."));
}

TEST_F(Ground, AnonymousVariablesUnderNotAreProjected) {
  EXPECT_EQ(shown("n(1..3). e(1,f(a)). e(2,b). p(X) :- n(X), not e(X,f(_)). #show p/1."), "p(2) p(3)");
}

TEST_F(Ground, ConstantsReplaceTermsButNotAtoms) {
  EXPECT_EQ(shown("#const n = m+1. #const m = 2. n. p(f(n)). q(-n). r(n*2)."), "n p(f(3)) q(-3) r(6)");
  EXPECT_EQ(describe(ground(symbols, std::array{parse("#const n=1."), parse("#const n=2. p(n).")}, runtime)),
            "p(1)");
  EXPECT_PRED_FORMAT2(IsSubstring, "in terms of itself", error("#const a = f(b). #const b = a."));
  EXPECT_PRED_FORMAT2(IsSubstring, "defined twice", error("#const a = 1. #const a = 2."));
}

TEST_F(Ground, AStratifiedProgramLeavesNothingOpen) {
  const Grounding grounding = ground_text(R"(
    e(1,2). e(2,3). e(3,2). n(1..4).
    r(X,Y) :- e(X,Y).  r(X,Z) :- r(X,Y), r(Y,Z).
    lone(X) :- n(X), not r(X,_), not r(_,X).
    size(N) :- N = #count{X,Y : r(X,Y)}.
    range(L,H) :- L = #min{X : n(X)}, H = #max{X : r(X,X)}.
    least(X) :- n(X), X <= Y : n(Y).
    #show lone/1. #show size/1. #show range/2. #show least/1.)");
  EXPECT_EQ(describe(grounding), "least(1) lone(4) size(6) range(1,3)");
  EXPECT_EQ(grounding.program().atom_count, 0U);
  EXPECT_TRUE(grounding.program().rules.empty());
}

TEST_F(Ground, RecursionThroughNegationOverTimeIsDecided) {
  EXPECT_EQ(shown("on(T+1) :- T = 0..4, not on(T)."), "on(1) on(3) on(5)");
}

TEST_F(Ground, RecursionThroughAMonotoneAggregateIsDecided) {
  EXPECT_EQ(shown(R"(owns(a,b,60). owns(a,c,30). owns(b,c,30). owns(c,d,40). firm(a;b;c;d).
    controls(X,Y) :- firm(X), firm(Y), #sum{S : owns(X,Y,S); S,Z : controls(X,Z), owns(Z,Y,S)} > 50.
    #show controls/2.)"),
            "controls(a,b) controls(a,c)");
}

TEST_F(Ground, AViolatedConstraintLeavesOneEmptyBody) {
  for (const char* text : {"p(1..3). :- p(X), X > 1.", "p(1). -p(1)."}) {
    const Program program = ground_text(text).program();
    ASSERT_EQ(program.rules.size(), 1U);
    EXPECT_EQ(program.rules[0].kind, RuleKind::constraint);
    EXPECT_TRUE(program.body(program.rules[0]).empty());
  }
}

TEST_F(Ground, AtomsAreFactsOpenOrAbsent) {
  const Grounding grounding = ground_text("{p(1..2)}. p(2). q :- p(1). r :- not p(2).");
  EXPECT_EQ(describe(grounding), "q? p(1)? p(2)");
  EXPECT_TRUE(grounding.is_fact(atom("p(2)")));
  EXPECT_FALSE(grounding.is_fact(atom("p(1)")));
  EXPECT_EQ(grounding.open_atom(atom("p(2)")), std::nullopt);
  EXPECT_EQ(grounding.open_atom(atom("r")), std::nullopt);
  ASSERT_EQ(grounding.open_atoms(predicate("p", 1)).size(), 1U);
  const Atom open = grounding.open_atoms(predicate("p", 1)).front();
  EXPECT_EQ(grounding.symbol(open), atom("p(1)"));
  EXPECT_EQ(grounding.open_atom(atom("p(1)")), open);
  EXPECT_EQ(grounding.predicates().size(), 2U);
}

TEST_F(Ground, EqualTuplesOfWeakConstraintsAreChargedOnce) {
  const Program program = ground_text("{a; b}. :~ a. [2@1,x] :~ b. [2@1,x] :~ b. [y]").program();
  ASSERT_EQ(program.costs.size(), 1U);
  EXPECT_EQ(program.costs[0].weight, 2);
  EXPECT_EQ(program.costs[0].priority, 1);
}

TEST_F(Ground, OnlyLoopsThatNormalRulesCannotExpressNeedDisjunctions) {
  for (const char* text :
       {"a; b. a :- b. b :- a.", "{c}. a :- #count{1 : a; 2 : b} != 1. b :- a, c.",
        "{c}. a :- #sum{1 : a; -1 : b} >= 0. b :- a, c.", "{c}. a :- b : a. b :- a, c.", "a; b : a."}) {
    EXPECT_FALSE(ground_text(text).program().disjunctions.empty()) << text;
  }
  for (const char* text :
       {"a; b. a :- b.", "p(1); p(2). p(X+2) :- p(X), X < 3.", "{b; c}. a :- {b; c} != 1."}) {
    EXPECT_TRUE(ground_text(text).program().disjunctions.empty()) << text;
  }
}

// As products, these would take 10^15 steps and more.
TEST_F(Ground, VariablesThatOnlyNeedAWitnessAreNotEnumerated) {
  EXPECT_EQ(shown("n(1..1000). p(A) :- n(A), n(B), n(C), n(D), n(E), n(F), B < C, C != D, A < 2. #show p/1."),
            "p(1)");
  EXPECT_EQ(shown("n(1..1000). p :- n(A), n(B), n(C), n(D), n(E), not n(E). #show p/0."), "");
}

TEST_F(Ground, GuardsBecomeLookups) {
  const Grounding grounding = ground_text(R"(cell(1..20000). time(1..20000). at(T,T) :- time(T).
    next(C,C+1) :- cell(C).  move(A,B) :- cell(A), time(B), cell(C), at(C,B), next(C,A).)");
  EXPECT_EQ(grounding.facts(predicate("move", 2)).size(), 19999U);
}

TEST_F(Ground, NestedArgumentsAreIndexed) {
  const Grounding grounding =
      ground_text("h(on(X,X+1)) :- X = 1..100000. two(X,Z) :- h(on(X,Y)), h(on(Y,Z)).");
  EXPECT_EQ(grounding.facts(predicate("two", 2)).size(), 99999U);
}

TEST_F(Ground, AdditionsShareWhatTheyCannotChange) {
  const Grounder grounder =
      prepare("e(1,2). e(2,3). at(9). r(X) :- at(X). r(Y) :- r(X), e(X,Y). #show r/1.", "at(0).");
  const Grounding first = add(grounder, "at(1).");
  const Grounding second = add(grounder, "at(X) :- e(X,3).");
  EXPECT_EQ(describe(first), "r(1) r(2) r(3) r(9)");
  EXPECT_EQ(describe(second), "r(2) r(3) r(9)");
  EXPECT_TRUE(first.is_shared(predicate("e", 2)));
  EXPECT_FALSE(first.is_shared(predicate("r", 1)));
  EXPECT_EQ(first.facts(predicate("e", 2)).data(), second.facts(predicate("e", 2)).data());
  EXPECT_THROW(add(grounder, "e(3,4)."), std::logic_error);
}

TEST_F(Ground, AMemoSharesWhatTheFirstProgramAloneDecides) {
  const syntax::Program* first = parse("e(1,n). e(2,3). r(X) :- e(X,Y), not cut(Y). s(Y) :- e(_,Y).");
  const Memo memo;
  const auto with = [&](const std::string& text, const Memo* used) {
    return Grounder(symbols, std::array{first, parse(text)}, {}, runtime, used).ground({}, runtime);
  };
  const Grounding plain = with("", &memo);
  for (const char* text : {"cut(3).", "e(4,5).", "s(X) :- r(X).", "#const n = 7.", "{cut(n)}.", "t."}) {
    EXPECT_EQ(describe(with(text, &memo)), describe(with(text, nullptr))) << text;
  }
  const syntax::Signature s = predicate("s", 1);
  EXPECT_EQ(with("cut(3).", &memo).facts(s).data(), plain.facts(s).data());
}

TEST_F(Ground, AMemoHidesNoWarning) {
  const syntax::Program* program = parse("p(0..1). q(1/X) :- p(X).");
  const Memo memo;
  for (int time = 0; time < 2; ++time) {
    base::Warnings heard;
    const Grounder grounder(symbols, std::array{program}, {}, {runtime.budget, workers, heard}, &memo);
    EXPECT_EQ(heard.all().size(), 1U);
  }
}

TEST_F(Ground, AnAdditionMayCloseALoop) {
  EXPECT_EQ(describe(add(prepare("a :- not b.", "b."), "b :- not a.")), "a? b?");
}

TEST_F(Ground, AnAdditionsConstantMustNotChangeWhatIsPrepared) {
  const Grounder grounder = prepare("#const j = 1. p(f(n)). a :- q(m).", "q(0).");
  EXPECT_EQ(describe(add(grounder, "#const k = j+1. q(k).")), "p(f(n)) q(2)");
  EXPECT_THROW(add(grounder, "#const n = 1."), base::InputError);
  EXPECT_THROW(add(grounder, "#const m = 1."), base::InputError);
}

TEST_F(Ground, ThreadsGetTheResultsOfSingleCalls) {
  const std::string text =
      "e(X,X*7\\50) :- X = 1..50. r(X) :- at(X). {r(Y)} :- r(X), e(X,Y). s(X) :- r(Y), e(X,Y).";
  const Grounder shared = prepare(text, "at(0).");
  std::vector<const syntax::Program*> contexts(40);
  for (std::size_t i = 0; i < contexts.size(); ++i) contexts[i] = parse("at(1.." + std::to_string(i) + ").");
  std::vector<std::optional<Grounding>> results(contexts.size());
  std::vector<std::thread> threads(4);
  for (std::size_t lane = 0; lane < threads.size(); ++lane) {
    threads[lane] = std::thread([&, lane] {
      for (std::size_t i = lane; i < contexts.size(); i += 4)
        results[i] = shared.ground({&contexts[i], 1}, runtime);
    });
  }
  for (std::thread& thread : threads) thread.join();
  for (std::size_t i = 0; i < contexts.size(); ++i) {
    const Grounding alone = prepare(text, "at(0).").ground({&contexts[i], 1}, runtime);
    EXPECT_EQ(describe(*results[i]), describe(alone));
    EXPECT_EQ(results[i]->program().bodies, alone.program().bodies);
  }
}

TEST_F(Ground, EndlessAndHugeGroundingsMeetTheBudget) {
  std::string pools = "p(0";
  for (int i = 0; i < 40; ++i) pools += ",(a;b)";
  for (const std::string& text : std::vector<std::string>{
           "t(a). t(f(X)) :- t(X).", "t(1..2000000000).", "{t(1..2000000000)}.", pools + ").",
           "a :- #count{X : X = 1..2000000000} > 0.", "{p(1..30)}. s(N) :- N = #sum{2**X : p(X)}."}) {
    EXPECT_EQ(limit_met(text, 0.02, 0), base::Limit::time) << text;
  }
  EXPECT_EQ(limit_met("t(1..2000000000).", 0, 8 << 20), base::Limit::memory);
}

TEST_F(Ground, ListingFactsCanBeInterruptedAndResumed) {
  const Grounding grounding = ground_text("t(1..10000).");
  const std::atomic<bool> cancel = true;
  EXPECT_THROW(grounding.outputs(base::Budget(0, 0, &cancel)), base::Interrupted);
  EXPECT_EQ(grounding.facts(predicate("t", 1)).size(), 10000U);
}

TEST_F(Ground, LargeRelationsLoseNoTuples) {
  const Grounding grounding = ground_text(
      "e(X,X+1) :- X = 1..299. {e(0,1)}. r(X,Y) :- e(X,Y). r(X,Z) :- r(X,Y), e(Y,Z). r(0,Y) :- r(1,Y), Y > "
      "200.");
  EXPECT_EQ(grounding.facts(predicate("r", 2)).size(), 299U * 300 / 2 + 100);
  EXPECT_EQ(grounding.open_atoms(predicate("r", 2)).size(), 200U);
}

}  // namespace
}  // namespace surmise::ground
