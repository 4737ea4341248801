// The rule space of a Popper bias. Each restriction is compared with the unrestricted space, from which the
// test removes rules by looking at their text.
#include <gtest/gtest.h>

#include <functional>
#include <iterator>
#include <regex>
#include <set>

#include "formats/reading.hpp"
#include "space/enumerate.hpp"
#include "space/explain.hpp"
#include "support/runtime.hpp"
#include "task/filter.hpp"

namespace surmise::formats::test {
namespace {

struct WrittenLiteral {
  std::string name;
  std::string variables;  ///< one letter each
};
using WrittenBody = std::vector<WrittenLiteral>;

const std::string plain_bias = R"(
  head_pred(f,2). body_pred(e,2). body_pred(r,1). body_pred(s,1). max_vars(4). max_body(3).
  type(f,(n,n)). type(e,(n,n)). type(r,(n,)). type(s,(n,)).
)";

Read read_bias(const std::string& bias, const ReadOptions& options = {}) {
  return Read(
      {{"bk.pl", "e(1,2). e(2,3). r(1). s(2)."}, {"exs.pl", "pos(f(1,2)). neg(f(2,1))."}, {"bias.pl", bias}},
      options);
}

Strings rules_of(const Read& read) {
  EXPECT_EQ(read.fault, "");
  Strings rules;
  space::enumerate(read.task, 0, 100, surmise::test::OwnRuntime().runtime, [&](const space::CostedRule& one) {
    rules.push_back(space::to_string(read.task, one.rule));
    return true;
  });
  return rules;
}

WrittenBody body_of(const std::string& rule) {
  static const std::regex literal(R"((\w+)\(([^)]*)\))");
  WrittenBody body;
  const std::string text = rule.substr(rule.find(":-"));
  for (std::sregex_iterator match(text.begin(), text.end(), literal), end; match != end; ++match) {
    std::string variables = (*match)[2];
    std::erase(variables, ',');
    body.push_back({(*match)[1], variables});
  }
  return body;
}

std::ptrdiff_t uses_in(const WrittenBody& body, const std::string& name) {
  return std::ranges::count(body, name, &WrittenLiteral::name);
}

bool has_literal(const WrittenBody& body, const std::string& name, const std::string& variables) {
  return std::ranges::any_of(
      body, [&](const WrittenLiteral& one) { return one.name == name && one.variables == variables; });
}

std::set<char> variables_in(const WrittenBody& body) {
  std::set<char> all;
  for (const WrittenLiteral& literal : body) all.insert(literal.variables.begin(), literal.variables.end());
  return all;
}

enum class Heredity { hereditary, other };

void expect_filter(const std::string& constraints, Heredity heredity,
                   const std::function<bool(const WrittenBody&)>& allows) {
  SCOPED_TRACE(constraints);
  static const Strings all = rules_of(read_bias(plain_bias));
  Strings expected;
  std::ranges::copy_if(all, std::back_inserter(expected),
                       [&](const std::string& rule) { return allows(body_of(rule)); });
  ASSERT_GT(expected.size(), 0);
  ASSERT_LT(expected.size(), all.size());
  const Read read = read_bias(plain_bias + constraints);
  EXPECT_EQ(read.warnings, Strings{});
  EXPECT_EQ(rules_of(read), expected);
  ASSERT_NE(read.task.bias.filter, nullptr);
  EXPECT_EQ(read.task.bias.filter->is_hereditary(), heredity == Heredity::hereditary);
}

TEST(PopperFilter, ConstraintsThatOnlyGrowStricterAreHereditary) {
  constexpr Heredity hereditary = Heredity::hereditary;
  const auto lacks_r = [](const WrittenBody& body) { return uses_in(body, "r") == 0; };
  expect_filter("bad_body(r,Vars) :- vars(_,Vars).", hereditary, lacks_r);
  expect_filter(":- body_literal(C,r,_,_), max_clauses(2).", hereditary, lacks_r);
  expect_filter(":- body_literal(_,r,_,_).", hereditary, lacks_r);
  expect_filter("uses(P) :- body_literal(_,P,_,_). banned(r). :- uses(P), banned(P).", hereditary, lacks_r);
  expect_filter("bad_body(r,(0,)).", hereditary,
                [](const WrittenBody& body) { return !has_literal(body, "r", "A"); });
  expect_filter(
      "bad_body(e,Vars) :- vars(2,Vars), Vars = (V,_), V != 0.", hereditary, [](const WrittenBody& body) {
        return std::ranges::all_of(
            body, [](const WrittenLiteral& one) { return one.name != "e" || one.variables[0] == 'A'; });
      });
  expect_filter("most(e,2). :- clause(C), most(P,N), #count{V : body_literal(C,P,_,V)} > N.", hereditary,
                [](const WrittenBody& body) { return uses_in(body, "e") <= 2; });
  expect_filter(":- body_literal(C,r,_,V), body_literal(C,s,_,V).", hereditary, [](const WrittenBody& body) {
    return std::ranges::none_of(body, [&](const WrittenLiteral& one) {
      return one.name == "r" && has_literal(body, "s", one.variables);
    });
  });
  expect_filter(":- clause(C), 3 < #count{V : var_type(C,V,n)}.", hereditary,
                [](const WrittenBody& body) { return variables_in(body).size() <= 3; });
}

TEST(PopperFilter, OtherConstraintsJudgeWholeRules) {
  constexpr Heredity other = Heredity::other;
  expect_filter(":- clause(C), not body_literal(C,r,_,_).", other,
                [](const WrittenBody& body) { return uses_in(body, "r") > 0; });
  expect_filter(":- clause(C), #count{V : clause_var(C,V)} != 3.", other,
                [](const WrittenBody& body) { return variables_in(body).size() == 3; });
  expect_filter(":- body_size(C,2).", other, [](const WrittenBody& body) { return body.size() != 2; });
  expect_filter("{ pick(P) } :- body_literal(_,P,1,_). :- not pick(r).", other,
                [](const WrittenBody& body) { return uses_in(body, "r") > 0; });
}

// Popper would give `r` the other of two variables, so the rule is in the space if it has two of its own.
TEST(PopperFilter, ARulePassesUnderAnyNumberingOfItsVariables) {
  expect_filter("bad_body(r,(2,)).", Heredity::other, [](const WrittenBody& body) {
    return variables_in(body).contains('D') ? !has_literal(body, "r", "C") || !has_literal(body, "r", "D")
                                            : !has_literal(body, "r", "C");
  });
}

TEST(PopperFilter, SkipsWhatNumbersOrComparesClauses) {
  const Strings all = rules_of(read_bias(plain_bias + "enable_recursion. max_clauses(2)."));
  for (const char* constraint :
       {":- body_literal(0,r,_,_).", ":- body_literal(C,r,_,_), body_literal(D,s,_,_).",
        ":- body_literal(C,r,_,_), C > 0.", ":- #count{C : body_literal(C,r,_,_)} > 1.",
        "has(C,P) :- body_literal(C,P,_,_). :- has(1,r).", ":- body_literal(_,r,_,_), body_literal(_,s,_,_).",
        "first :- body_literal(0,r,_,_). :- first.", ":- not recursive."}) {
    const Read read = read_bias(plain_bias + "enable_recursion.\n" + constraint);
    ASSERT_EQ(read.warnings.size(), 1) << constraint;
    EXPECT_NE(read.warnings[0].find("this constraint is not honoured, since it"), std::string::npos);
    EXPECT_EQ(rules_of(read), all) << constraint;
  }
}

TEST(PopperFilter, ExplainsWhatItForbids) {
  const Read read = read_bias(plain_bias + "bad_body(r,(0,)). :- clause(C), not body_literal(C,e,_,_).");
  const auto obstacle = [&](const std::string& rule) {
    return space::explain_rule(read.task, rule, surmise::test::OwnRuntime().runtime).obstacle;
  };
  EXPECT_EQ(obstacle("f(A,B) :- e(A,B), r(A)."), "a constraint of the bias forbids r(A)");
  EXPECT_EQ(obstacle("f(A,B) :- s(A), r(B)."), "a constraint of the bias forbids it");
  EXPECT_EQ(obstacle("f(A,B) :- e(A,B), r(B)."), "");
}

bool runs_in_order(const WrittenBody& body) {
  std::string bound = "A";
  for (const WrittenLiteral& literal : body) {
    if (literal.name != "s" && bound.find(literal.variables[0]) == std::string::npos) return false;
    bound += literal.variables;
  }
  return true;
}

TEST(PopperBias, DirectionsLeaveTheRulesThatHaveARunningOrder) {
  const Strings directed = rules_of(read_bias(
      plain_bias + "direction(f,(in,out)). direction(e,(in,out)). direction(r,in). direction(s,(out,))."));
  for (const std::string& rule : directed) EXPECT_TRUE(runs_in_order(body_of(rule))) << rule;
  const auto can_run = [](const std::string& rule) {
    WrittenBody body = body_of(rule);
    const auto key = [](const WrittenLiteral& one) { return one.name + one.variables; };
    std::ranges::sort(body, {}, key);
    while (!runs_in_order(body)) {
      if (!std::ranges::next_permutation(body, {}, key).found) return false;
    }
    return true;
  };
  EXPECT_EQ(std::ssize(directed), std::ranges::count_if(rules_of(read_bias(plain_bias)), can_run));
  EXPECT_EQ(rules_of(read_bias(R"(
    modeh(f,2). modeb(e,2). modeb(r,1). modeb(s,1). max_vars(4). max_body(3).
    type(f,0..1,n). type(e,0..1,n). type((r;s),0,n).
    direction((f;e;r),0,in). direction((f;e),1,out). direction(s,0,out).)")),
            directed);
  EXPECT_NE(read_bias(plain_bias + "direction(e,1,in).")
                .warnings.at(0)
                .find("each argument of e needs one direction"),
            std::string::npos);
  EXPECT_NE(read_bias(plain_bias + "direction(e,(in,)).").warnings.at(0).find("does not fit e/2"),
            std::string::npos);
}

TEST(PopperBias, WhatCannotBeHonouredIsLeftOutWithAWarning) {
  for (const auto& [more, warning] : std::initializer_list<std::pair<const char*, const char*>>{
           {"type(e,1,t). type(e,2,t).", "counted from 0"},
           {"modeb(1,e).", "has no name and arity"},
           {":- clause(C), not body_literal(C,e,_,Vars).", "unsafe variable 'Vars'"}}) {
    const Read read = read_bias(plain_bias + more);
    ASSERT_EQ(read.fault, "") << more;
    EXPECT_NE(read.warnings.at(0).find(warning), std::string::npos) << read.warnings.at(0);
    EXPECT_EQ(rules_of(read), rules_of(read_bias(plain_bias))) << more;
  }
  EXPECT_NE(read_bias("head_pred(f,2). type(f,0,t).").warnings.at(0).find("does not fit"), std::string::npos);
  const Read wide = read_bias("head_pred(f,1). body_pred(w,6). max_vars(12). bad_body(w,V) :- vars(6,V).");
  EXPECT_NE(wide.warnings.at(0).find("millions of tuples"), std::string::npos);
}

TEST(PopperBias, NonDatalogLetsAHeadVariableStayOut) {
  const std::string bias = "head_pred(f,2). body_pred(r,1). max_body(1). non_datalog. allow_singletons. ";
  EXPECT_EQ(rules_of(read_bias(bias)), (Strings{"f(A,B) :- r(A).", "f(A,B) :- r(B)."}));
  EXPECT_EQ(rules_of(read_bias(bias + ":- not body_var(_,1).")), Strings{"f(A,B) :- r(B)."});
  EXPECT_EQ(read_bias(bias).warnings, Strings{});
}

TEST(PopperBias, AnInventedPredicateIsRecursiveOnlyWithRecursion) {
  const std::string bias = "head_pred(f,1). body_pred(r,1). max_body(1). max_vars(1). enable_pi. ";
  EXPECT_EQ(rules_of(read_bias(bias)), (Strings{"f(A) :- r(A).", "f(A) :- inv1(A).", "inv1(A) :- r(A)."}));
  EXPECT_EQ(std::ranges::count(rules_of(read_bias(bias + "enable_recursion.")), "inv1(A) :- inv1(A)."), 1);
}

TEST(PopperBias, NegationIsOfDefinedBackgroundPredicates) {
  const Strings rules = rules_of(read_bias(
      "head_pred(f,2). body_pred(e,2). body_pred(gone,1). max_vars(2). max_body(2). enable_recursion.",
      {.negation = true}));
  std::set<std::string> negated;
  for (const std::string& rule : rules) {
    if (const std::size_t place = rule.find("not "); place != std::string::npos)
      negated.insert(rule.substr(place));
  }
  EXPECT_EQ(negated, (std::set<std::string>{"not e(A,B).", "not e(B,A)."}));
}

TEST(PopperBias, ConstantsComeFromTheData) {
  EXPECT_EQ(
      rules_of(read_bias("head_pred(f,2). body_pred(e,2). max_vars(1). max_body(1).", {.constants = true})),
      (Strings{"f(1,A) :- e(1,A).", "f(1,A) :- e(2,A).", "f(1,A) :- e(A,2).", "f(1,A) :- e(A,3).",
               "f(A,2) :- e(1,A).", "f(A,2) :- e(2,A).", "f(A,2) :- e(A,2).", "f(A,2) :- e(A,3)."}));
}

}  // namespace
}  // namespace surmise::formats::test
