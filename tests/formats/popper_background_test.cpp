// Which Prolog backgrounds stay on tables, and which faults in them matter.
#include <gtest/gtest.h>

#include "formats/reading.hpp"
#include "syntax/print.hpp"
#include "task/prolog_background.hpp"

namespace surmise::formats::test {
namespace {

Read read_background(const std::string& text) {
  return Read({{"bk.pl", "q(1). q(2). r(2).\n" + text},
               {"exs.pl", "pos(f(1)). neg(f(2))."},
               {"bias.pl", "head_pred(f,1). body_pred(p,1)."}});
}

/// Without the three facts that every background here has.
std::string tables_of(const Read& read) {
  syntax::Program program = read.task.background;
  program.facts.erase(program.facts.begin(), program.facts.begin() + 3);
  return syntax::to_string(*read.task.symbols, program);
}

TEST(PopperBackground, DatalogBecomesRules) {
  for (const auto& [text, rules] : std::initializer_list<std::pair<const char*, const char*>>{
           {"p(X) :- q(X), \\+ r(X), not(r(_)), true.", "p(X) :- q(X), not r(X), not r(_), #true.\n"},
           {"p(X) :- q(X), q(_y), X \\= _y, \\+ X == 1.", "p(X) :- q(X), q(V'_y), X != V'_y, not X = 1.\n"},
           {"p(X) :- q(Y), X = Y, not r(X).", "p(X) :- q(Y), X = Y, not r(X).\n"},
           {"p('Old Mill'). p(2.5). p([]).", "p('Old Mill').\np(2.5).\np([]).\n"},
           {"p(1).p(2).", "p(1).\np(2).\n"},
           {"p(X) :- f(X).", "p(X) :- f(X).\n"},
           {"p(_) :- false.", "p(#inf) :- #false.\n"},
           {"p(1). unused([H|_]) :- foo(H), !.", "p(1).\n"}}) {
    const Read read = read_background(text);
    ASSERT_EQ(read.fault, "") << text;
    EXPECT_EQ(read.task.prolog, nullptr) << text;
    EXPECT_EQ(tables_of(read), rules);
  }
}

TEST(PopperBackground, ARelationWithArithmeticIsListed) {
  const Read read = read_background("p(Y) :- q(X), X > 1, Y is X * 3 mod 4.");
  ASSERT_NE(read.task.prolog, nullptr);
  EXPECT_TRUE(read.task.prolog->computed.empty());
  EXPECT_EQ(tables_of(read), "p(2).\n");
}

TEST(PopperBackground, AnythingElseIsComputedWhenItIsCalled) {
  for (const char* text : {"p(X) :- \\+ r(X), q(X).", "p(X) :- X > 1.", "p(X) :- q(X), !.", "p(_).",
                           "p(X) :- q(X) ; r(X).", "p(X) :- q(X), \\+ q(Y), r(Y).", "p(X) :- member(X,[1]).",
                           "p(X) :- q(X), X > a.", "p(X) :- t(X). t(X) :- X \\= 1."}) {
    const Read read = read_background(text);
    ASSERT_NE(read.task.prolog, nullptr) << text;
    EXPECT_EQ(read.task.prolog->computed.size(), 1) << text;
    EXPECT_EQ(tables_of(read), "") << text;
  }
}

TEST(PopperBackground, ArithmeticIsReadBottomUpWhereTheEngineHasNoUseForIt) {
  for (const char* text :
       {"p(X) :- f(X), X > 0.", "p(X) :- Y > 1, q(X), Y is X + 1.", "p(X) :- \\+ gone(X), q(X), X > 0.",
        "p(X) :- q(X), Y is X - 1, \\+ p(Y).", "p(g(X)) :- f(X)."}) {
    const Read read = read_background(text);
    ASSERT_EQ(read.fault, "") << text;
    EXPECT_EQ(read.task.prolog, nullptr) << text;
    EXPECT_NE(tables_of(read), "") << text;
  }
  for (const char* text :
       {"p(2.5). p(X) :- f(X), X > 0.", "p(X) :- f(Y), X is Y / 2.", "p(X) :- f(X), atom(X)."})
    EXPECT_NE(read_background(text).fault.find("calls one that is to be learned"), std::string::npos) << text;
}

TEST(PopperBackground, ATestBeforeItsVariableIsBoundGetsAWarning) {
  for (const char* text :
       {"p(X) :- q(X), \\+ r(Y), q(Y).", "p(X) :- Y \\= 1, q(X), q(Y).", "p(X) :- Y > 1, q(X), q(Y)."})
    EXPECT_NE(read_background(text).warnings.at(0).find("tests Y before"), std::string::npos) << text;
  for (const char* text :
       {"p(X) :- \\+ r(X), q(X).", "p(X) :- q(X), \\+ r(Y), \\+ q(Y).", "p(X) :- dif(X,Y), q(Y)."})
    EXPECT_TRUE(read_background(text).warnings.empty()) << text;
}

TEST(PopperBackground, OnlyARecursionThatNeedsATableGetsOne) {
  const std::string loop = "t(X) :- t(Y), q(X), q(Y). t(1). ";
  const auto tabled = [](const std::string& text) {
    return read_background(text).task.prolog->tabled.size();
  };
  EXPECT_EQ(tabled(loop + "p(X) :- X > 0, t(X)."), 1);
  EXPECT_EQ(tabled(loop + "p(X) :- X > 0, findall(Y, t(Y), [X|_])."), 0);
  EXPECT_EQ(tabled(loop + "p(X) :- t(X), !."), 0);
  EXPECT_EQ(tabled("t(1). t(X) :- r(X), Y is X - 1, t(Y). p(X) :- X > 0, t(X)."), 0);
  EXPECT_EQ(tabled("t(1). t(X) :- t(Y), X is Y + 1. p(X) :- X > 0, t(X)."), 0);
}

TEST(PopperBackground, RefusesOnlyWhatTheBiasReaches) {
  const auto says = [](const std::string& text, const std::string& part) {
    return text.find(part) != std::string::npos;
  };
  EXPECT_PRED2(says, read_background("p(X) :- q(X), assert(X).").fault,
               "bk.pl:2:1: this rule reads assert/1");
  EXPECT_PRED2(says, read_background("p(X) :- X > 0.5, q(X,_).").fault, "the arity differs from that of q/1");
  EXPECT_PRED2(says, read_background("p(X) :- q(X,_).").warnings.at(0), "counts as false; the arity differs");
  EXPECT_PRED2(says, read_background("p(1 2).").fault, "bk.pl:2:");
  EXPECT_PRED2(says, read_background("p(X) :- X > 0.5, f(X).").fault, "calls one that is to be learned");
  EXPECT_EQ(read_background(":- dynamic gone/1.\np(X) :- q(X), gone(X).").fault, "");
  const Read read = read_background("p(1).\nunused(1 2).\n:- initialization(main).\n:- [other].");
  EXPECT_EQ(read.fault, "");
  ASSERT_EQ(read.warnings.size(), 3);
  EXPECT_PRED2(says, read.warnings[0], "the clause is left out");
  EXPECT_PRED2(says, read.warnings[1], "is not supported");
  EXPECT_PRED2(says, read.warnings[2], "not from a text in memory");
}

}  // namespace
}  // namespace surmise::formats::test
