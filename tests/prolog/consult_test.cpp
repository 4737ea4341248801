// Consulting: directives, other files, faults with their places, and what a predicate can call.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include <array>

#include "prolog/judge.hpp"
#include "prolog/session.hpp"

namespace surmise::test {
namespace {

std::string faults_of(PrologSession& session) {
  std::string text;
  for (const prolog::Fault& fault : session.program.faults) {
    const base::Place place = session.sources.place(fault.location);
    const char* const kind =
        std::array{"clause", "directive", "redefined", "forgiven", "unread"}[static_cast<int>(fault.kind)];
    text += fmt::format("{}:{}:{} {} {}: {}\n", place.file, place.line, place.column, kind,
                        fault.name ? session.symbols.text(*fault.name) : "-", fault.message);
  }
  return text;
}

TEST(Consult, GoesOnAfterEachFaultAndGivesItsPlace) {
  PrologSession session(
      "ok(1).\np(a b).\nq('\\z. x').\nok(2).\nr(99999999999999999999).\ns :- a, 1.\na = b.\n"
      ":- initialization(main).\n:- table t(_, min).\n:- dynamic(.\nu(\"é\", a = b = "
      "c).\nok(3).\nv('a).\nw(1).\nok(4)");
  EXPECT_EQ(faults_of(session),
            "main:2:5 clause p: expected ',' or ')', found 'b'\n"
            "main:3:4 clause q: Prolog has no such escape; write a backslash as \\\\\n"
            "main:5:3 clause r: this integer does not fit in 64 bits\n"
            "main:6:1 clause s: 1 cannot be a goal\n"
            "main:7:1 clause '=': '='/2 is built in, and cannot be defined\n"
            "main:8:1 directive -: the directive initialization main is not supported\n"
            "main:9:1 directive -: expected NAME/ARITY, found t(_0,min)\n"
            "main:10:12 directive -: expected a term, found the full stop\n"
            "main:11:14 clause u: the priority of this operator calls for brackets\n"
            "main:13:3 clause v: this quote is never closed\n"
            "main:15:6 clause ok: expected an operator or a full stop, found the end of the file\n");
  EXPECT_EQ(session.answers("ok(X)"), "ok(1) ok(2) ok(3)");
}

TEST(Consult, ReadsEachNamedFileOnceAndInItsPlace) {
  PrologSession session(
      ":- multifile p/1.\np(1).\n:- [a, 'dir/b'], ensure_loaded(dir/b).\np(4). q(1).\n:- include(c).\n:- "
      "consult(lost).",
      {{"a", "p(2). :- consult(main)."},
       {"dir/b", "p(3). end_of_file. p(9)."},
       {"c", "q(2). :- include(c)."}});
  EXPECT_EQ(session.answers("p(X) ; q(X)"), "p(1);q(1) p(2);q(2) p(3);q(3) p(4);q(4) p(1);q(1) p(2);q(2)");
  EXPECT_EQ(faults_of(session),
            "dir/b:1:7 unread -: Prolog reads no clause after end_of_file\n"
            "c:1:7 directive -: c includes itself\nmain:6:1 directive -: there is no lost\n");
}

TEST(Consult, ForgivesSpacingWithOneWarning) {
  for (const char* text :
       {"p (1).", "q.p(1).", "q(2).p(1).", "p(1)./* */", "p(X):-\\+fail,X=1.", "p(X) :- X is -1*-1.",
        "p(1) :- 0>-1.", "table :- true. p(1) :- (table).", "p(1) :- not fail.", "p(X) :- X is abs 1."}) {
    PrologSession session(std::string(text) + "\nr (1). r (2).");
    EXPECT_EQ(session.answers("p(X)"), "p(1)") << text;
    EXPECT_EQ(session.answers("r(X)"), "r(1) r(2)") << text;
    ASSERT_EQ(session.program.faults.size(), 1) << text;
    EXPECT_EQ(session.program.faults[0].kind, prolog::Fault::Kind::forgiven);
    EXPECT_EQ(session.sources.place(session.program.faults[0].location).line, 1) << text;
  }
}

// A space before the full stop keeps a fact from the quick way of reading.
TEST(Consult, ReadsPlainFactsLikeAnyOthers) {
  for (const std::string term :
       {"a", "f(aB_1, -7,g(h(0)), 007)", "dynamic(table,mod)", "f(999999999,2147483648)", "f(0x1F)",
        "f(1_000)", "f(1.5)", "f(1e3)", "f(0'a)", "f(-a)", "f(-)", "f(a-1)", "f(café)", "f(g(a),b)"}) {
    PrologSession session("p(" + term + ").\np(" + term + ") .\n");
    EXPECT_EQ(faults_of(session), "");
    const std::vector<prolog::Fact>& facts = session.program.definitions.at(0).facts;
    ASSERT_EQ(facts.size(), 2) << term;
    EXPECT_EQ(facts[0].atom, facts[1].atom) << term;
  }
}

TEST(Consult, AProgramMayDefineWhatIsBuiltInWithoutChangingTheLibrary) {
  PrologSession session(
      "kind(X) :- X is tweety. length(a,long). bird is tweety. atom(x1). call(ann,bob). var(v).");
  EXPECT_EQ(faults_of(session), "");
  EXPECT_EQ(session.answers("kind(X)"), "kind(bird)");
  EXPECT_EQ(session.answers("length(X,Y)"), "length(a,long)");
  EXPECT_EQ(session.answers("atom(a)"), "");
  EXPECT_EQ(session.answers("aggregate_all(count,call(_,_),1)"), "aggregate_all(count,call(_0,_1),1)");
  EXPECT_EQ(session.answers("maplist([X]>>atom(X),[x1]), char_type('7',digit(7))").empty(), false);
}

TEST(Consult, ASecondFileReplacesAPredicateAndSaysSo) {
  PrologSession session("p(1). :- consult(a). p(3).", {{"a", "p(2)."}});
  EXPECT_EQ(session.answers("p(X)"), "p(3)");
  ASSERT_EQ(session.program.faults.size(), 2);
  EXPECT_EQ(session.program.faults[0].kind, prolog::Fault::Kind::redefined);
}

TEST(Consult, DirectivesAndGrammarRulesMeanWhatTheyDoInSwiProlog) {
  const std::string program = R"(
    :- op(700, xfx, [likes, hates]),  op(900, fy, not).
    :- dynamic empty/1, other//0.
    :- discontiguous declared/1.
    ann likes bob. mixed(1). mixed(X) :- X = 2. ann hates cid. mixed(3). mixed(4) :- not fail.
    digits([D|T]) --> digit(D), !, digits(T).
    digits([]) --> [].
    digit(D) --> [D], { code_type(D, digit) }.
    greeting --> "hi", ( " " -> call(digit, _) ; \+ [_] ).
    peek(X), [X] --> [X].
    :- set_prolog_flag(double_quotes, codes).
    codes("ab").
    :- set_prolog_flag(double_quotes, string).
  )";

  PrologSession session(program);
  EXPECT_EQ(faults_of(session), "");
  PrologJudge judge;
  judge.add_program(program);
  for (const char* goal :
       {"X likes Y", "empty(_)", "other(_, _)", "declared(_)", "mixed(X)", "phrase(digits(D), `12a`, R)",
        "phrase(greeting, `hi`)", "phrase(greeting, `hi 1`)", "peek(X, [a], R)", "codes(X)"}) {
    EXPECT_TRUE(judge.ask(session, goal)) << goal;
  }
  judge.expect_agreement();
}

TEST(Reach, FollowsControlAndGoalArgumentsButNoOtherClause) {
  PrologSession session(
      "top :- a, (b -> \\+ c ; findall(X, d(X), _)), maplist(e(1), [], []), setof(X, Y^f(X, Y), _), "
      "include(mine).\n"
      "a :- lists:append(_, _, _), maplist([X]>>g(X), []).\ninclude(_).\nunused :- shell(ls).\nopen(G) :- "
      "call(G, 1).");
  const auto reach_of = [&](const char* name, std::uint32_t arity) {
    return prolog::reach(session.program, session.symbols,
                         std::array{prolog::functor(session.symbols, name, arity)});
  };
  std::string undefined;
  for (const prolog::Call& call : reach_of("top", 0).calls) {
    if (session.database.defines(call.predicate)) continue;
    undefined += fmt::format("{}@{} ", prolog::indicator(session.symbols, call.predicate),
                             session.sources.place(call.location).line);
  }
  EXPECT_EQ(undefined, "b/0@1 c/0@1 d/1@1 e/3@1 f/2@1 g/1@2 ");
  EXPECT_FALSE(reach_of("top", 0).is_open);
  EXPECT_TRUE(reach_of("open", 1).is_open);
}

}  // namespace
}  // namespace surmise::test
