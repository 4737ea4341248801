// Text in; the printed program, or the fault with its place, out.
#include <gtest/gtest.h>

#include <algorithm>
#include <fstream>
#include <sstream>

#include "support/clingo.hpp"
#include "syntax/parsing.hpp"
#include "syntax/predicates.hpp"

namespace surmise::syntax {
namespace {

using Cases = std::initializer_list<std::pair<std::string, std::string>>;

/// Each outcome starts as given.
void expect_faults(Cases cases) {
  Parsing parsing;
  for (const auto& [text, start] : cases)
    EXPECT_EQ(parsing.outcome(text).substr(0, start.size()), start) << text;
}

/// What is printed also reads back, as ASP, to the same.
void expect_printed(Cases cases) {
  Parsing parsing;
  for (const auto& [text, printed] : cases) {
    EXPECT_EQ(parsing.outcome(text), printed);
    EXPECT_EQ(Parsing().outcome(printed), printed);
  }
}

TEST(Parse, PrintsWhatItReads) {
  expect_printed({
      {"p( a , (1, 2), (b), (c,), f(), -3, \"x\\\"\" ).", "p(a,(1,2),b,(c,),f,-3,\"x\\\"\")."},
      {"-p(1). -q. - -r.", "-p(1).\n-q.\nr."},
      {"p(a;b,c). -p(X;1) :- q(X).", "p(a;b,c).\n-p(X;1) :- q(X)."},
      {"_a(X') :- b'(X',_Y,_).", "_a(X') :- b'(X',_Y,_)."},
      {"a :- not b; not not c, X == 1, X <> 2, not #false.",
       "a :- not b, not not c, X = 1, X != 2, not #false."},
      {"a | b, c : d, e; f.", "a; b; c : d, e; f."},
      {"a :- b : c, d; e.", "a :- b : c, d; e."},
      {"1 {a; b : c} 2.", "1 <= { a; b : c } <= 2."},
      {":- not 1 < #sum+{X,a : p(X); : q; 2}.", ":- not #sum+ { X,a : p(X);  : q; 2 } > 1."},
      {"#count{X : p(X) : q(X)} = 1.", "#count { X : p(X) : q(X) } = 1."},
      {":~ a. [1]", ":~ a. [1@0]"},
      {"#maximize{W@2,x : p(W); Y}.", ":~ p(W). [-W@2,x]\n:~ . [-Y@0]"},
      {"#show. #show -p/1. #show (p/1). #show X : p(X).", "#show (p/1).\n#show X : p(X).\n#show -p/1."},
      {"#program base. #defined p/1. #const n = 1+2*3.", "#const n = 1+(2*3)."},
      {"#const n = 1. [default] #const n = 2. [override]", "#const n = 1.\n#const n = 2. [override]"},
      {"#external a. [false] #external p(X) : q(X). [true] #external -b. [free]",
       "#external a.\n#external p(X) : q(X). [true]\n#external -b. [free]"},
      {"#project -p/2. #project a/0. #project p(1;2) : q.",
       "#project -p(_,_).\n#project a.\n#project p(1;2) : q."},
      {"#heuristic p(X) : q(X). [X,sign]", "#heuristic p(X) : q(X). [X@0,sign]"},
      {"a :- 1 < X <= 4, not X = Y = 2.", "a :- 1 < X, X <= 4, not X = Y.\na :- 1 < X, X <= 4, not Y = 2."},
      {"a. % b.\n%* c. %* d. *% e. *% f.\xC2\xA0\r\n\tg.", "a.\nf.\ng."},
  });
}

TEST(Parse, GroundAtomsAloneAreFacts) {
  const Program program = Parsing().parse("p(1). -q(a,-f(1)). p(1+1). p(1) :- q. not p(2). p(-a).");
  EXPECT_EQ(program.facts.size(), 2U);
  EXPECT_EQ(program.rules.size(), 4U);
}

TEST(Parse, PrintedProgramsMeanTheSameToClingo) {
  std::ostringstream every_construct;
  every_construct << std::ifstream(SURMISE_SOURCE_DIR "/tests/fuzz/language.lp").rdbuf();
  const auto answers = [](const std::string& text) {
    const std::vector<test::AnswerSet> found = test::run_clingo(text).answers;
    return std::set(found.begin(), found.end());
  };
  for (const std::string& text :
       {every_construct.str(), std::string("%* a. % *% b.\n *% c."),
        std::string("{p(1..3)}. :- 1 >= {p(X)} != 0. a, b :- p(1) : p(2), p(3).")}) {
    const std::set<test::AnswerSet> expected = answers(text);
    EXPECT_FALSE(expected.empty()) << text;
    EXPECT_EQ(answers(Parsing().outcome(text)), expected) << text;
  }
}

TEST(Parse, NamesTheCauseOfAFault) {
  expect_faults({
      {"a :- b\nc.", "1:7: missing full stop"},
      {"p(1)", "1:5: missing full stop"},
      {"a b.", "1:3: expected a full stop, but found 'b'"},
      {"p(“x”).", "1:3: “ is a curly quote"},
      {"p(–1).", "1:3: – is a typographic dash"},
      {"café.", "1:4: 'é' is not ASCII"},
      {"p('x').", "1:3: a single quote"},
      {"p(\"x).", "1:3: this string is never closed"},
      {"p(\"x).\nq(\"y\").", "1:3: this string is not closed on its line"},
      {"p(\"\\t\").", "1:3: this string has an unknown escape"},
      {"a.\n%* b.", "2:1: this block comment is never closed"},
      {"p(1.5).", "1:4: numbers with a fraction"},
      {"p(2147483648).", "1:3: this number does not fit"},
      {"p(0x).", "1:3: this is not a well-formed number"},
      {"a :- B.", "1:6: expected an atom, but a name with a capital letter is a variable"},
      {"p(a,).", "1:5: expected a term, but found ')'"},
      {"not {a}.", "1:1: a head aggregate cannot be negated"},
      {std::string("a.\0", 3), "1:3: unexpected control character 0x00"},
  });
}

TEST(Parse, RefusesByName) {
  expect_faults({
      {"#script (python)\n#end.", "1:1: scripts (#script) are not supported"},
      {"#edge (a,b).", "1:1: acyclicity constraints (#edge)"},
      {"#theory t {}.", "1:1: theory atoms"},
      {"&sum { x } > 1.", "1:1: theory atoms"},
      {"a :- &diff { x }.", "1:6: theory atoms"},
      {"#program step(t).", "1:10: multi-shot programs"},
      {"p(@f(1)).", "1:3: external functions"},
      {"$x $< 3.", "1:1: constraint variables"},
      {":- 1 < (2;3) < 4.", "1:8: an interval, a pool or '_' in a chained"},
      {"a; 1 < 2 < 3.", "1:4: a chained comparison is not supported as a disjunct"},
      {"{ 1 < 2 < 3 }.", "1:3: a chained comparison is not supported as a disjunct"},
      {":- { 1 < 2 : not 1 < 2 < 3 }.", "1:6: a negated chained comparison"},
      {":- a" + repeated(",not 1<2<3", 9) + ".", "1:86: the negated chained comparisons"},
      {"#project p/99999.", "1:1: #project takes a predicate of at most"},
      {"#include \"x\".", "1:1: #include is not supported here"},
      {"#hide.", "1:1: unknown directive #hide"},
  });
}

TEST(Parse, LimitsEveryKindOfNesting) {
  const auto nestings = [](int depth) {
    return std::vector{repeated("f(", depth) + "1" + repeated(")", depth),
                       repeated("f(X,", depth) + "1" + repeated(")", depth),
                       repeated("(", depth) + "1" + repeated(")", depth),
                       repeated("|", depth) + "1" + repeated("|", depth),
                       repeated("-", depth) + "X",
                       repeated("1+", depth) + "1",
                       repeated("1**", depth) + "1"};
  };
  Parsing parsing;
  for (const std::string& term : nestings(nesting_limit - 2))
    EXPECT_NO_THROW(parsing.parse("p(" + term + ")."));
  std::vector<std::string> too_deep = nestings(200'000);
  too_deep.push_back(repeated("(", 100) + "1" + repeated(repeated("+1", 100) + ")", 100));
  for (const std::string& term : too_deep) {
    EXPECT_NE(parsing.outcome("p(" + term + ").").find("deeper than the limit of 500"), std::string::npos);
  }
}

TEST(Parse, PollsTheBudget) {
  Parsing parsing;
  const std::atomic<bool> cancelled = true;
  const base::Budget spent(0, 0, &cancelled);
  EXPECT_THROW(parse_text({parsing.symbols, parsing.sources, spent}, "", repeated("p(1). ", 5000)),
               base::Interrupted);
}

TEST(Parse, IncludesInPlace) {
  Parsing parsing;
  parsing.reading.include = [&](const std::string& path, base::Location) {
    if (path == "loaded") return base::SourceId::none;
    return parsing.sources.add(path, path == "endless" ? "#include \"endless\"." : "b.");
  };
  EXPECT_EQ(parsing.outcome("a. #include \"more\". #include \"loaded\". c."), "a.\nb.\nc.");
  EXPECT_NE(parsing.outcome("#include \"endless\".").find("deeper than the limit"), std::string::npos);
}

TEST(Predicates, SaysWhatARuleDefinesAndUses) {
  Parsing parsing;
  const auto summary = [&](const std::string& text) {
    const Rule rule = parsing.parse(text).rules.at(0);
    std::string found;
    for_each_defined(parsing.symbols, rule,
                     [&](Signature head) { found += to_string(parsing.symbols, head) + " "; });
    for_each_used(parsing.symbols, rule, [&](Signature used, bool monotone) {
      found += (monotone ? "+" : "?") + to_string(parsing.symbols, used);
    });
    return found;
  };
  EXPECT_EQ(summary("p(1;2,3) :- -q(X), not r, X < f(1)."), "p/1 p/2 +-q/1?r/0");
  EXPECT_EQ(summary("{ a : b; not c } :- d : e."), "a/0 ?b/0?c/0?d/0?e/0");
  EXPECT_EQ(summary("#sum { 1 : a : b } :- #count { f : c }, { d }."), "a/0 ?b/0?c/0?d/0");
  EXPECT_EQ(summary(":~ a. [1,f]"), "+a/0");
}

}  // namespace
}  // namespace surmise::syntax
