// From the text of each format to the hypothesis that it means.
#include <gtest/gtest.h>

#include <algorithm>
#include <fstream>
#include <sstream>

#include "formats/read.hpp"
#include "learn/driver/learn.hpp"

namespace surmise::learn::driver {
namespace {

using Strings = std::vector<std::string>;

struct Formats : testing::Test {
  void read(const std::vector<formats::Input>& inputs) {
    task = {};
    formats::read_task(inputs, options, runtime, task);
  }
  void read_sample(const std::string& name) { read({{SURMISE_SOURCE_DIR "/data/" + name, {}}}); }

  /// The optimal rules, sorted, and then the score.
  Strings learned() {
    const Result result = learn(task, {}, runtime);
    if (result.status != Status::optimal)
      return {result.status == Status::unsatisfiable ? "unsatisfiable" : "unproved"};
    Strings lines;
    for (const evaluate::LearnedRule& rule : result.hypothesis) lines.push_back(rule.text);
    std::ranges::sort(lines);
    lines.push_back(std::to_string(evaluate::cost_of(result.hypothesis)) + '+' +
                    std::to_string(result.assessment.value().penalty));
    return lines;
  }
  Strings learned(const std::string& text) {
    read({{"task", text}});
    return learned();
  }

  base::Budget budget;
  base::Workers workers;
  base::Warnings warnings;
  base::Runtime runtime{budget, workers, warnings};
  formats::ReadOptions options;
  task::Task task;
};

TEST_F(Formats, XhailBirds) {
  read_sample("birds.lp");
  EXPECT_EQ(learned(), (Strings{"flies(A) :- bird(A), not penguin(A).", "2+0"}));
}

TEST_F(Formats, XhailOutputsBringVariablesAndInputsDoNot) {
  const std::string task_text =
      "person(a;b;c). pet(x;y). owns(a,x). owns(b,y). barks(x).\n"
      "#modeh wakes(+person). #modeb barks(+pet).\n"
      "#example wakes(a). #example not wakes(b). #example not wakes(c).\n";
  EXPECT_EQ(learned(task_text + "#modeb owns(+person,-pet)."),
            (Strings{"wakes(A) :- person(A), pet(B), owns(A,B), barks(B).", "3+0"}));
  EXPECT_EQ(learned(task_text + "#modeb owns(+person,+pet)."), Strings{"unsatisfiable"});
}

TEST_F(Formats, XhailConstantsFillHeadsAndBodiesAtAnyDepth) {
  EXPECT_EQ(learned("fruit(a;b;c). colour(red;green). state(ripe;raw). is(a,red). is(b,green). is(c,red).\n"
                    "#modeh holds(as(+fruit,$state)). #modeb is(+fruit,#colour).\n"
                    "#example holds(as(a,ripe)). #example not holds(as(b,ripe))."),
            (Strings{"holds(as(A,ripe)) :- fruit(A), is(A,red).", "2+0"}));
}

TEST_F(Formats, XhailWeightsTradeLiteralsAgainstExamples) {
  const std::string task_text =
      "t(1..2). q(1). r(2). #modeh p(+t) =2. #modeb q(+t) =5. #modeb not r(+t) =3. #example p(1).\n";
  EXPECT_EQ(learned(task_text + "#example not p(2) =4."), (Strings{"p(A) :- t(A), not r(A).", "5+0"}));
  EXPECT_EQ(learned(task_text + "#example not p(2) =2."), (Strings{"p(A) :- t(A).", "2+2"}));
}

TEST_F(Formats, XhailRecallBoundsTheUsesOfAMode) {
  const std::string task_text =
      "t(1..3). e(1,2). e(2,3). #modeh p(+t). #example p(1). #example not p(2). #modeb e(+t,-t)";
  EXPECT_EQ(learned(task_text + " :2.").back(), "3+0");
  EXPECT_EQ(learned(task_text + " :1."), Strings{"unsatisfiable"});
}

TEST_F(Formats, XhailDomainsMakeTheBackgroundSafe) {
  EXPECT_EQ(learned("#domain t(X). t(1..2). wet(2). goes(X) :- not stays(X).\n"
                    "#modeh stays(+t). #modeb wet(+t). #example goes(1). #example not goes(2)."),
            (Strings{"stays(A) :- t(A), wet(A).", "2+0"}));
}

TEST_F(Formats, XhailExamplesMustShareAnAnswerSet) {
  const std::string task_text = "1 { a; b } 1. p :- a. q :- b. #example p. ";
  EXPECT_EQ(learned(task_text + "#example q."), Strings{"unsatisfiable"});
  EXPECT_EQ(learned(task_text + "#example q =3."), Strings{"0+3"});
  EXPECT_EQ(learned(task_text + "#example q. #modeh q."), (Strings{"q.", "1+0"}));
}

TEST_F(Formats, PopperRecursion) {
  read_sample("islands");
  const Strings lines = learned();
  EXPECT_EQ(lines.back(), "5+0");
  EXPECT_EQ(std::ranges::count(lines, "reaches(A,B) :- ferry(A,B)."), 1);
}

TEST_F(Formats, PopperCountsRepeatedLinesUnderNoise) {
  options.noisy = true;
  const auto score_with = [&](int positives) {
    std::string examples = "neg(f(a)).";
    for (int i = 0; i < positives; ++i) examples += " pos(f(a)).";
    read({{"bk.pl", "g(a)."}, {"exs.pl", examples}, {"bias.pl", "head_pred(f,1). body_pred(g,1)."}});
    return learned().back();
  };
  EXPECT_EQ(score_with(2), "0+2");
  EXPECT_EQ(score_with(4), "2+1");
}

TEST_F(Formats, CompetitionNoiseCostsOneForEachWrongAtom) {
  options.settings.maxinventpred = 0;
  options.settings.maxvars = 3;
  read_sample("gaps.task");
  Strings expected = learned();
  ASSERT_EQ(expected.back(), "9+0");

  // One valid move is dropped and a false one added. The repeats outweigh the cost of the rules.
  std::ostringstream file;
  file << std::ifstream(SURMISE_SOURCE_DIR "/data/gaps.task").rdbuf();
  std::string text = file.str();
  const std::string move = "valid_move((1,0),0).";
  text.replace(text.find(move), move.size(), "valid_move((3,2),0).");
  for (const char* id : {"a", "b", "c", "d"}) {
    text +=
        std::string("#Example(") + id + ") #trace agent_at((3,1),0). #valid_moves valid_move((2,1;3,0),0).\n";
  }
  EXPECT_EQ(learned(text), Strings{"unsatisfiable"});
  options.noisy = true;
  expected.back() = "9+2";
  EXPECT_EQ(learned(text), expected);
}

}  // namespace
}  // namespace surmise::learn::driver
