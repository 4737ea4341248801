// What Popper's folders and XHAIL's files are lowered to.
#include <gtest/gtest.h>

#include "formats/reading.hpp"
#include "syntax/print.hpp"

namespace surmise::formats::test {
namespace {

Read popper(const std::string& bias, const std::string& examples = "pos(f(z)). neg(f(a)).",
            const std::string& background = "", const ReadOptions& options = {}) {
  return Read({{"bias.pl", bias}, {"bk.pl", background}, {"exs.pl", examples}}, options);
}

#define EXPECT_STARTS(text, start) EXPECT_EQ(std::string(text).substr(0, std::string(start).size()), start)

TEST(Popper, ReadsTheSampleFolder) {
  const Read read({Input{sample_path("islands"), {}}});
  ASSERT_EQ(read.fault, "");
  EXPECT_EQ(read.format, Format::popper);
  EXPECT_EQ(read.modes(read.task.bias.bodies),
            (Strings{"ferry(island,island)", "lighthouse(island)", "reaches(island,island)"}));
  EXPECT_EQ(read.task.bias.max_variables, 3);
  EXPECT_EQ(read.task.bias.max_body, 2);
  EXPECT_EQ(read.task.examples.size(), 12);
  EXPECT_EQ(read.task.contexts.size(), 1);
  EXPECT_EQ(read.warnings, Strings{});
}

TEST(Popper, EachLineIsAnExample) {
  const std::string lines = ":- discontiguous pos/1.\npos(f(a)).\npos(f('a')).\n/* pos(f(c)). */ neg(f(b)).";
  EXPECT_EQ(popper("head_pred(f,1).", lines).examples(),
            (Strings{"f(a): f(a)", "f(a): f(a)", "f(b): not f(b)"}));
  ReadOptions noisy;
  noisy.noisy = true;
  EXPECT_EQ(popper("head_pred(f,1).", lines, "", noisy).examples().back(), "f(b)@1: not f(b)");
}

TEST(Popper, TheBiasIsTheModelOfAProgram) {
  const Read read = popper(
      "head_pred(f,1). type(f,(s,)). body_pred(f,1). c(one;two). body_pred(P,1) :- c(P). type(P,(n,)) :- "
      "c(P).\n"
      ":- 1 != #count{X : var_type(R,X,s)}, clause(R).");
  const task::Bias& bias = read.task.bias;
  EXPECT_EQ(read.modes(bias.bodies), (Strings{"one(n)", "two(n)", "f(s)"}));
  ASSERT_EQ(bias.single_variable_types.size(), 1);
  EXPECT_EQ(bias.types[static_cast<std::size_t>(bias.single_variable_types[0])].name, "s");
  EXPECT_EQ(std::tuple(bias.max_variables, bias.max_body, bias.max_interacting_rules), std::tuple(6, 10, 2));
  EXPECT_EQ(read.warnings, Strings{});
}

TEST(Popper, AnUntypedPredicateTakesAnyType) {
  const Read read = popper("head_pred(f,2). type(f,(s,t)). body_pred(g,2).");
  EXPECT_EQ(read.modes(read.task.bias.bodies), (Strings{"g(s,s)", "g(s,t)", "g(t,s)", "g(t,t)"}));
}

TEST(Popper, InventedPredicatesAvoidNamesInUse) {
  const Read read = popper(
      "head_pred(f,1). body_pred(g,2). type(f,t). type(g,(t,t)). enable_pi. max_clauses(3).", "", "inv1(a).");
  EXPECT_EQ(read.modes(read.task.bias.heads),
            (Strings{"f(t)", "inv2(t)", "inv2(t,t)", "inv3(t)", "inv3(t,t)"}));
  EXPECT_EQ(read.task.bias.heads.back().invented, 2);
}

TEST(Popper, WarnsOfWhatItDoesNotHonour) {
  const Read read = popper("head_pred(f,1).\n:- body_literal(0,f,_,_).\nenable_negation.", "pos(f(a)).");
  ASSERT_EQ(read.warnings.size(), 3);
  EXPECT_STARTS(read.warnings[0], "exs.pl:1:1: there is no negative example");
  EXPECT_STARTS(read.warnings[1], "bias.pl:2:1: this constraint is not honoured");
  EXPECT_EQ(read.warnings[2], "bias.pl:3:1: enable_negation is not honoured; use --negation");
  EXPECT_STARTS(popper("head_pred(f,1).", "neg(f(a)).").warnings.at(0),
                "exs.pl:1:1: there is no positive example");
}

TEST(Popper, FaultsNameTheirCauseAndPlace) {
  const std::string head = "head_pred(f,1).\n";
  EXPECT_STARTS(popper("body_pred(g,1).").fault, "bias.pl:1:1: there is nothing to learn");
  EXPECT_STARTS(popper(head + "max_vars(2).\nmax_vars(3).").fault,
                "bias.pl:3:1: max_vars takes one number, but max_vars(2) is given too");
  EXPECT_STARTS(popper(head + "max_vars(17).").fault, "bias.pl:2:1: max_vars takes one number, from 1 to 16");
  EXPECT_STARTS(popper(head + "type(f,(s,t)).").fault, "bias.pl:2:1: this lists 2 types");
  EXPECT_STARTS(popper(head + "body_pred(g,x).").fault,
                "bias.pl:2:1: body_pred(g,x) needs a name, and an arity");
  for (const char* line : {"f(a).", "pos(f(X)).", "pos(3).", "neg(f(a)) :- g."}) {
    EXPECT_STARTS(popper(head, std::string("\n") + line).fault, "exs.pl:2:1: expected 'pos(ATOM).'");
  }
  EXPECT_STARTS(Read({Input{"bias.pl", head}}).fault, ":0:0: a Popper task is a folder");
  EXPECT_NE(Read({Input{sample_path("grid"), {}}}).fault.find("has no bk.pl"), std::string::npos);
}

TEST(Xhail, ModesHaveMarkersAtAnyDepth) {
  const Read read(
      "c(red;blue). { c(green) }.\n#modeh holds(at(+p,$c),(+t,-1)) =2.\n"
      "#modeb near(+p,-p,#c,\"s\",(a,)) :2 =3.\n#modeb not -wet(+p) =4.\n#display holds/2.");
  ASSERT_EQ(read.fault, "");
  EXPECT_EQ(read.format, Format::xhail);
  EXPECT_EQ(read.modes(read.task.bias.heads), Strings{"holds(at(p,$c),(t,-1))=2"});
  EXPECT_EQ(read.modes(read.task.bias.bodies), (Strings{"near(+p,p,$c,\"s\",(a,)):2=3", "not -wet(+p)=4"}));
  Strings constants;
  for (const syntax::Symbol value : read.task.bias.types[1].constants)
    constants.push_back(read.task.symbols->to_string(value));
  EXPECT_EQ(constants, (Strings{"blue", "green", "red"}));
}

TEST(Xhail, AllExamplesShareOneAnswerSet) {
  const std::string text =
      "#example p(1..n). #example not q =3. #example not q =2. #example p(1) =5. #example r =0. #const n=2.";
  EXPECT_EQ(Read(text).examples(), Strings{"examples: p(1), p(2), not q=5"});
  ReadOptions noisy;
  noisy.noisy = true;
  EXPECT_EQ(Read(text, noisy).examples(), Strings{"examples: p(1)=6, p(2)=1, not q=5"});
}

TEST(Xhail, DomainsGuardTheRulesThatHaveTheirVariables) {
  const Read read("p(X) :- not q(X,Z).\nr(W) :- s(W).\nr(Y).\n#domain t(X;Y), u(Z).\n#modeh q(+t,+u).");
  EXPECT_EQ(syntax::to_string(*read.task.symbols, read.task.background),
            "p(X) :- not q(X,Z), t(X), u(Z).\nr(W) :- s(W).\nr(Y) :- t(Y).\n");
}

TEST(Xhail, FaultsNameTheirCauseAndPlace) {
  EXPECT_STARTS(Read("#modeh p. #example p =1 @2.").fault, "task:1:25: different priorities in one task");
  EXPECT_EQ(Read("#modeh p @1. #modeb q. #example p =1 @1. #example q @7. #display.").fault, "");
  EXPECT_EQ(Read("#modeh p =2 @3. #example p =1 @3.").fault, "");
  EXPECT_EQ(Read("#modeh p :2-1.").fault, "task:1:11: the least count is above the most");
  EXPECT_STARTS(Read("#modeh p(X).").fault, "task:1:10: a mode has no variables");
  EXPECT_STARTS(Read("#modeb p =-1.").fault, "task:1:11: expected a number that is not negative");
  EXPECT_EQ(Read("#example p(X).").fault, "task:1:10: an example has no variables");
  EXPECT_STARTS(Read("#modeh p($t). #example q.").warnings.at(0), "task:1:10: type 't' has no constants");
  std::string deep = "#modeh p";
  for (int i = 0; i < 200'000; ++i) deep += "(f";
  EXPECT_NE(Read(deep).fault.find("nest"), std::string::npos);
}

}  // namespace
}  // namespace surmise::formats::test
