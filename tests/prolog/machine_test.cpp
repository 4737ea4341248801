// What the machine promises its callers: symbols in and out, extensions, limits, and no depth that is too
// much.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include <array>
#include <set>
#include <thread>

#include "prolog/session.hpp"

namespace surmise::test {
namespace {

using prolog::Ending;
using syntax::Symbol;

std::string repeated(const std::string& text, int times) {
  std::string all;
  for (int i = 0; i < times; ++i) all += text;
  return all;
}

TEST(Values, DifferentTermsAreDifferentSymbolsWhoseTextReadsBack) {
  PrologSession session("");
  std::set<Symbol> seen;
  for (const char* text : {"a",          "\"a\"",
                           "'A'",        "'a b'",
                           "\"a b\"",    "'1'",
                           "1",          "1.0",
                           "'1.0'",      "-1.5",
                           "0.0",        "-0.0",
                           "[]",         "'[]'",
                           "[a]",        "[a|b]",
                           "(a,b)",      "(a,b,c)",
                           "((a,b),c)",  "','",
                           "a-b",        "-",
                           "''",         "'\\n\\x1\\\\''",
                           "3000000000", "-9223372036854775808",
                           "1.0Inf",     "1.0e-9",
                           "café",       "not",
                           "{a}"}) {
    const Symbol symbol = session.symbol(text);
    EXPECT_TRUE(seen.insert(symbol).second) << text;
    EXPECT_EQ(session.symbol(session.symbols.to_string(symbol)), symbol) << text;
  }
  EXPECT_EQ(session.symbol("'p'('a', 2000000000)"),
            session.symbols.function(session.symbols.name("p"),
                                     std::array{session.symbols.function(session.symbols.name("a")),
                                                session.symbols.number(2000000000)}));
}

TEST(Machine, GivesRowsOfSymbols) {
  PrologSession session("p([_|T], T). p(L, n(N, H)) :- length(L, N), H is N / 2. p(_, _).");
  const Symbol list = session.symbol("[a,b,c]");
  std::vector<Symbol> rows;
  const auto call = [&](prolog::Limits limits) {
    rows.clear();
    return session.machine.call(prolog::functor(session.symbols, "p", 2), std::array{list, Symbol::none},
                                limits, rows);
  };
  const prolog::Outcome all = call({});
  EXPECT_EQ(rows, (std::vector{list, session.symbol("[b,c]"), list, session.symbol("n(3,1.5)"), list,
                               Symbol::none}));
  EXPECT_EQ(all.ending, Ending::exhausted);
  EXPECT_FALSE(all.is_ground);
  const prolog::Outcome two = call({.answers = 2});
  EXPECT_EQ(two.ending, Ending::enough);
  EXPECT_TRUE(two.is_ground);
  for (std::int64_t steps = 0; steps <= all.steps; ++steps) {
    const prolog::Outcome cut_short = call({.steps = steps});
    EXPECT_EQ(cut_short.ending, steps < all.steps ? Ending::step_limit : Ending::exhausted);
    EXPECT_EQ(rows.size(), 2 * cut_short.answers);
  }
}

TEST(Machine, NamesWhatGoesWrongAndWhere) {
  PrologSession session(
      "t(1, unknown). t(2, 40).\nfever(P) :- t(P, T), T > 38.\nodd :- maplist(missing, [a]).");
  const prolog::Outcome error = session.run("fever(P)");
  EXPECT_EQ(error.ending, Ending::error);
  EXPECT_EQ(error.message, "unknown>38 raises type_error(evaluable,unknown/0)");
  EXPECT_EQ(session.sources.place(error.location).line, 2);

  const prolog::Outcome lenient = session.run("fever(P)", {.errors_fail = true});
  EXPECT_EQ(lenient.ending, Ending::exhausted);
  EXPECT_EQ(lenient.answers, 1);
  EXPECT_EQ(lenient.errors, 1);
  EXPECT_EQ(lenient.message, error.message);
  EXPECT_EQ(session.run("_ > 1", {.errors_fail = true}).ending, Ending::unbound);

  const prolog::Outcome undefined = session.run("catch(odd, _, true)");
  EXPECT_EQ(undefined.ending, Ending::undefined);
  EXPECT_EQ(undefined.message, "missing/1 is neither defined nor supported");
  EXPECT_EQ(session.sources.place(undefined.location).line, 3);
}

TEST(Machine, CannotReachOutsideOrIntoItsLibrary) {
  PrologSession session("");
  for (const char* goal :
       {"shell(ls)", "open(f, write, _)", "consult(f)", "halt", "assertz(a)", "'$cut_to'(0)"}) {
    EXPECT_EQ(session.run(goal).ending, Ending::undefined) << goal;
  }
}

TEST(Machine, RefusesWhatItCannotGetRight) {
  PrologSession session(
      ":- use_module(library(clpfd)).\n:- table w/1.\nw(X) :- member(X, [a]), \\+ w(_).\n"
      "twice(X, Y) :- Y is X + X.");
  for (const char* goal :
       {"twice(5000000000000000000, _)", "_ is -9223372036854775808 // -1", "_ is 2 ** 63", "_ is 1 << 63",
        "_ is abs(-9223372036854775808)", "_ is truncate(1.0e19)", "succ(9223372036854775807, _)",
        "atom_number('9223372036854775808', _)", "_ is random(5)", "w(_)"}) {
    EXPECT_EQ(session.run(fmt::format("catch(({}), _, true)", goal)).ending, Ending::unsupported) << goal;
  }
  for (const char* goal :
       {"X #> 5, X #< 3", "\\+ (X #> 5, X #< 3)", "X * X #= 4", "findall(X, dif(X, a), _)"}) {
    EXPECT_EQ(session.run(goal).ending, Ending::unbound) << goal;
  }
}

TEST(Machine, AnExtensionAddsClausesForItsOwnGoalsAlone) {
  PrologSession session("e(a, b). e(b, a). f(z, z). uses(X) :- f(a, X). first(1) :- !.");
  prolog::Database extension(&session.database);
  extension.table(prolog::functor(session.symbols, "f", 2));
  for (const char* clause : {"f(X, Y) :- f(X, Z), e(Z, Y)", "f(X, Y) :- e(X, Y)", "first(2)"}) {
    extension.add(session.read(clause).term);
  }
  prolog::Database higher(&extension);
  higher.add(session.read("e(b, c)").term);
  EXPECT_EQ(session.answers("uses(X)", &extension), "uses(b) uses(a)");
  EXPECT_EQ(session.answers("uses(X)"), "");
  EXPECT_EQ(session.answers("uses(c)", &higher), "uses(c)");
  EXPECT_EQ(session.answers("uses(c)", &extension), "");
  EXPECT_EQ(session.answers("f(z, X)", &extension), "f(z,z)");
  EXPECT_EQ(session.answers("first(X) ; first(2)", &extension), "first(1);first(2) first(_0);first(2)");
  EXPECT_THROW(extension.add(session.read("x = y").term), base::InputError);
}

TEST(Machine, AProgramHidesTheLibraryButDoesNotChangeIt) {
  PrologSession session("append(mine, _, _). succ(a, b).");
  EXPECT_EQ(session.answers("append(X, [], _), succ(Y, _)"), "append(mine,[],_0),succ(a,b)");
  EXPECT_EQ(session.answers("append([[1], [2]], L)"), "append([[1],[2]],[1,2])");
}

TEST(Tabling, EndsOnLeftAndMutualRecursionInLinearSteps) {
  PrologSession session(
      ":- table even/1, odd/1, fib/2, some/0.\n"
      "even(0). even(N) :- odd(M), M < 2000, N is M + 1. odd(N) :- even(M), N is M + 1.\n"
      "fib(0, 0). fib(1, 1). fib(N, F) :- N > 1, A is N - 1, B is N - 2, fib(A, X), fib(B, Y), F is X + Y.\n"
      "some :- between(1, inf, _).");
  EXPECT_EQ(session.run("even(_)", {.steps = 40'000}).answers, 1001);
  EXPECT_EQ(session.answers("fib(90, F)"), "fib(90,2880067194370816120)");
  EXPECT_EQ(session.answers("some"), "some");
}

TEST(Tabling, LeavesNoHalfTableBehind) {
  PrologSession session(":- table p/1.\np(1). p(X) :- p(Y), Y < 3, X is Y + 1. p(_) :- throw(late).");
  EXPECT_EQ(session.answers("catch(p(_), late, true), p(X)"), "a goal raises late");
  const std::int64_t steps = session.run("p(_)").steps;
  EXPECT_EQ(session.run("p(_)", {.steps = steps - 1}).ending, Ending::step_limit);
  EXPECT_EQ(session.run("p(_)").steps, steps);
}

TEST(Limits, EveryEndlessGoalMeetsTheLimitOfSteps) {
  PrologSession session(
      "loop :- loop. grow(X) :- grow(f(X)), a. double(A) :- atom_concat(A, A, B), double(B).\n"
      ":- table up/1.\nup(0). up(s(X)) :- up(X).");
  for (const char* goal :
       {"loop", "grow(a)", "double(a)", "repeat, fail", "up(_)", "length(_, _), fail",
        "functor(_, f, 100000000)", "X = f(X), Y = f(Y), X = Y", "X = [a|X], length(X, _)",
        "X = [a|X], msort(X, _)", "X = X + 1, _ is X", "X = f(X), ground(X)", "X = f(X), copy_term(X, _)",
        "X = (X, X), call(X)", "X = call(X), X", "X = f(X), throw(X) ; loop", "X = f(X)"}) {
    EXPECT_EQ(session.run(fmt::format("catch(({}), _, loop)", goal), {.steps = 20'000}).ending,
              Ending::step_limit)
        << goal;
  }
  EXPECT_LT(session.run("X = X - 1, atom_length(X, _)").message.size(), 300);
}

TEST(Limits, TheBudgetEndsAGoalAndTheMachineGoesOn) {
  PrologSession session("loop :- loop. done.");
  const base::Budget budget(base::CheckLimit{.passes = 5, .once = true});
  prolog::Machine machine(session.database, budget);
  EXPECT_THROW(machine.prove(session.symbol("loop"), INT64_MAX), base::Interrupted);
  EXPECT_EQ(machine.prove(session.symbol("done"), 10).answers, 1);
}

TEST(Limits, NoDepthOverflowsTheStack) {
  constexpr int depth = 100'000;
  const std::string nest = repeated("f(", depth) + "X" + repeated(")", depth);
  PrologSession session(
      fmt::format(":- table t/1.\nt(_).\nnest({}, X). sum(X) :- X is 0{}. goals :- {}true. choices :- "
                  "{}true. nots :- {}true.\n"
                  "down(0). down(N) :- N > 0, M is N - 1, down(M), true.",
                  nest, repeated("+1", depth), repeated("a = a, ", depth), repeated("fail ; ", depth),
                  repeated("\\+ ", depth)));
  EXPECT_EQ(session.answers("sum(X), goals, choices, nots, down(100000)"),
            "sum(100000),goals,choices,nots,down(100000)");
  EXPECT_EQ(
      session.run("nest(A, _), copy_term(A, B), A = B, A == B, t(A), findall(A, true, _), nest(B, a), t(B)")
          .answers,
      1);
  EXPECT_EQ(session.answers("nest(A, x)").size(), nest.size() + 8);
}

TEST(Indexes, AnyBoundArgumentSparesTheStepsOfAScanOnEveryThread) {
  std::string text;
  for (int i = 0; i < 3000; ++i)
    text += fmt::format("fact({0}, at({1}, {2}), {0}.5). rule(X, k{0}) :- X = {0}.\n", i, i / 50, i % 50);
  PrologSession session(text);
  const std::array goals = {session.read("X is 7, fact(N, at(X, X), _), N == 357").term,
                            session.read("F is 5 / 2, fact(2, _, F)").term,
                            session.read("rule(N, k2999), N == 2999").term};
  const auto work = [&] {
    prolog::Machine machine(session.database, session.budget);
    for (const prolog::Term& goal : goals) {
      std::vector<prolog::Term> answers;
      EXPECT_EQ(machine.solve(goal, {.steps = 100}, answers).ending, Ending::exhausted);
      EXPECT_EQ(answers.size(), 1);
    }
  };
  const std::jthread other(work);
  work();
}

}  // namespace
}  // namespace surmise::test
