// Random programs, expressions and terms, judged by SWI-Prolog.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include <array>
#include <functional>
#include <iostream>
#include <sstream>
#include <string>

#include "prolog/judge.hpp"
#include "prolog/writer.hpp"
#include "support/dice.hpp"

namespace surmise::test {
namespace {

/// Programs of a few predicates. A clause mostly calls later predicates, so most goals end.
class RandomProgram {
 public:
  explicit RandomProgram(int seed) : dice_(seed), seed_(seed) {
    for (int& arity : arities_) arity = dice_.between(1, 3);
  }

  std::string text() {
    // The context of an error differs, so no answer may show one.
    std::string clauses = fmt::format("recover{}(G, R) :- catch(G, error(_, _), R).\n", seed_);
    for (current_ = 0; current_ < predicates; ++current_) {
      // Some predicates have enough clauses for an index.
      const int count = dice_.percent(25) ? dice_.between(9, 16) : dice_.between(1, 4);
      const int rule_chance = current_ == predicates - 1 ? 0 : count > 8 ? dice_.pick({0, 25}) : 75;
      for (int i = 0; i < count; ++i) {
        const bool is_rule = dice_.percent(rule_chance);
        variable_chance_ = is_rule ? 70 : rule_chance / 3;
        clauses += call(current_);
        variable_chance_ = 70;
        clauses += is_rule ? " :- " + conjunction(2) + ".\n" : ".\n";
      }
    }
    return clauses;
  }

  std::string query() {
    current_ = -1;
    return dice_.percent(70) ? call(dice_.between(0, 2)) : conjunction(2);
  }

 private:
  static constexpr int predicates = 5;

  std::string variable() { return dice_.pick({"A", "A", "B", "B", "C", "D", "_"}); }

  std::string term(int depth = 2) {
    if (dice_.percent(variable_chance_)) return variable();
    if (depth == 0 || dice_.percent(70)) {
      return dice_.pick({"a", "a", "b", "0", "1", "1", "2", "[]", "2.5", "\"a\"", "'A b'", "4000000000"});
    }
    const std::string first = term(depth - 1);
    const std::string second = term(depth - 1);
    return fmt::format(fmt::runtime(dice_.pick({"f({})", "g({},{})", "[{}|{}]", "[{},{}]", "({}-{})"})),
                       first, second);
  }

  std::string call(int predicate) {
    std::string goal = fmt::format("p{}_{}(", seed_, predicate);
    for (int i = arities_[predicate]; i > 0; --i) goal += term() + (i > 1 ? "," : ")");
    return goal;
  }

  std::string conjunction(int depth) {
    std::string goals = goal(depth);
    for (int more = dice_.between(0, depth); more > 0; --more) goals += ", " + goal(depth);
    return goals;
  }

  /// In a pattern, G is a conjunction, T a term, V a variable and K the seed.
  std::string fill(std::string_view pattern, int depth) {
    std::string text;
    for (const char mark : pattern) {
      text += mark == 'G'   ? "(" + conjunction(depth - 1) + ")"
              : mark == 'T' ? term()
              : mark == 'V' ? variable()
              : mark == 'K' ? std::to_string(seed_)
                            : std::string(1, mark);
    }
    return text;
  }

  std::string goal(int depth) {
    if (dice_.percent(40)) return call(dice_.between(dice_.percent(5) ? 0 : current_ + 1, predicates - 1));
    if (depth > 0 && dice_.percent(50)) {
      return fill(dice_.pick({"(G ; G)", "(G ; G ; G)", "(G -> G ; G)", "(G -> G ; G)", "(G -> G)",
                              "(G *-> G ; G)", "\\+ G", "call(G)", "once(G)", "ignore(G)", "forall(G, G)",
                              "findall(T, G, L), V = L", "catch(G, ball(V), G)", "recoverK(G, G)",
                              "(X = G, X)", "aggregate_all(count, G, N), V = N"}),
                  depth);
    }
    return fill(dice_.pick({"!",
                            "!",
                            "true",
                            "fail",
                            "T = T",
                            "V = T",
                            "V = T",
                            "T \\= T",
                            "T == T",
                            "T \\== T",
                            "var(V)",
                            "nonvar(V)",
                            "atomic(V)",
                            "member(V, [T, T, T])",
                            "member(V, [0, 1, 2])",
                            "between(0, 2, I), V = I",
                            "append(V, V, [T, T])",
                            "(number(A) -> V is A * 3 - 1 ; true)",
                            "(number(B), B < 2)",
                            "(integer(A), integer(B) -> A + 1 >= B mod 2 ; true)",
                            "(nonvar(A) -> A > 0 ; true)",
                            "(ground(A-B) -> msort([A, B, 1], S), V = S ; true)",
                            "copy_term(T, V)",
                            "(nonvar(A) -> A =.. U, V = U ; true)",
                            "(A == 1 -> throw(ball(a)) ; true)"}),
                depth);
  }

  Dice dice_;
  int seed_;
  std::array<int, predicates> arities_{};
  int current_ = 0;
  int variable_chance_ = 70;
};

std::string without_last_calls(const std::string& program) {
  std::string text;
  std::istringstream lines(program);
  for (std::string line; std::getline(lines, line); text += line + '\n') {
    if (line.find(":-") != std::string::npos) line.insert(line.size() - 1, ", true");
  }
  return text;
}

/// Gives SWI-Prolog a few hundred seeds at a time. At least `least_percent` of the goals must have answers.
void judge_seeds(int usual, std::size_t least_percent, const std::function<void(int, PrologJudge&)>& add) {
  constexpr std::size_t batch = 500;
  const std::vector<int> all = seeds(usual);
  std::size_t goals = 0;
  std::size_t answered = 0;
  std::size_t raised = 0;
  for (std::size_t first = 0; first < all.size() && !testing::Test::HasFailure(); first += batch) {
    PrologJudge judge(PrologJudge::Errors::by_presence);
    for (std::size_t i = first; i < std::min(first + batch, all.size()); ++i) add(all[i], judge);
    judge.expect_agreement();
    goals += judge.goals();
    answered += judge.goals_with_answers();
    raised += judge.goals_with_errors();
  }
  std::cout << fmt::format("{} seeds gave {} goals: {} with answers, {} with an error\n", all.size(), goals,
                           answered, raised);
  EXPECT_GE(100 * answered, least_percent * goals);
  EXPECT_GE(goals, all.size());
}

TEST(Random, ProgramsGiveSwiPrologsAnswersInItsOrder) {
  judge_seeds(400, 30, [](int seed, PrologJudge& judge) {
    RandomProgram random(seed);
    const std::string text = random.text();
    PrologSession session(text);
    EXPECT_TRUE(session.program.faults.empty()) << text;
    // SWI-Prolog 9.0.4 can lose the sharing in a last call such as r(B,B) after a condition that mentions B.
    // So its clauses get no last call.
    judge.add_program(without_last_calls(text));
    for (int i = 0; i < 4; ++i) judge.ask(session, random.query(), text);
  });
}

TEST(Random, TabledProgramsGiveSwiPrologsAnswers) {
  judge_seeds(200, 90, [](int seed, PrologJudge& judge) {
    Dice dice(seed);
    const auto value = [&] { return dice.pick<std::string>({"a", "b", "c", "1", "f(a)", "[1,2]", "2.5"}); };
    const auto literal = [&](char name) {
      const auto argument = [&] {
        return dice.percent(10) ? value() : dice.pick<std::string>({"X", "Y", "Z"});
      };
      const std::string first = argument();
      return fmt::format("{}{}({},{})", name, seed, first, argument());
    };
    std::string text =
        fmt::format(":- table p{0}/2, q{0}/2, r{0}/2.\nu{0}(X,Y) :- p{0}(Y,X) ; q{0}(X,Y).\n", seed);
    for (int i = dice.between(3, 12); i > 0; --i) {
      const std::string from = value();
      text += fmt::format("e{}({},{}).\n", seed, from, value());
    }
    for (const char head : {'p', 'q', 'r'}) {
      for (int i = dice.between(1, 3); i > 0; --i) {
        std::string body = literal(dice.pick({'p', 'q', 'r', 'u', 'e', 'e'}));
        for (int more = dice.between(0, 2); more > 0; --more) {
          body += dice.percent(20) ? " ; " : ", ";
          body += literal(dice.pick({'p', 'q', 'r', 'u', 'e', 'e'}));
        }
        text += fmt::format("{}{}(X,Y) :- ({}), (e{}(X,_) ; e{}(_,X)), (nonvar(Y) -> true ; Y = f(a)).\n",
                            head, seed, body, seed, seed);
      }
    }
    PrologSession session(text);
    judge.add_program(text);
    for (const char head : {'p', 'q', 'r'}) {
      const std::string first = dice.percent(50) ? value() : "X";
      const std::string goal =
          fmt::format("{}{}({},{})", head, seed, first, dice.percent(30) ? value() : "Y");
      judge.ask(session, fmt::format("findall(S, (findall({0}, {0}, L), msort(L, S)), All)", goal), text);
    }
  });
}

std::string random_expression(Dice& dice, int depth) {
  if (depth == 0 || dice.percent(20)) {
    return dice.pick({"0", "1", "2", "3", "7", "(-1)", "(-5)", "62", "0.5", "2.0", "(-2.5)", "0.0", "1.0e300",
                      "1073741824", "3000000000", "9223372036854775807", "(-9223372036854775808)"});
  }
  const std::string left = random_expression(dice, depth - 1);
  if (dice.percent(30)) {
    return fmt::format("{}({})",
                       dice.pick({"-",
                                  "+",
                                  "abs",
                                  "sign",
                                  "\\",
                                  "msb",

                                  "float",
                                  "integer",
                                  "truncate",
                                  "floor",
                                  "ceiling",
                                  "float_integer_part",
                                  "float_fractional_part",
                                  "sqrt",
                                  "exp",
                                  "log",

                                  "log10",
                                  "sin",
                                  "cos",
                                  "tan",
                                  "asin",
                                  "acos",
                                  "atan",
                                  "sinh",
                                  "cosh",
                                  "tanh",
                                  "asinh",
                                  "acosh",
                                  "atanh"}),
                       left);
  }
  const char* const name =
      dice.pick({"+",   "+",  "-", "-",  "*",  "*",   "/",   "//",  "mod", "rem", "div",   "min",
                 "max", "**", "^", ">>", "<<", "/\\", "\\/", "xor", "gcd", "lcm", "atan2", "copysign"});
  // SWI-Prolog 9.0.4 gets shifts by very long distances wrong.
  const bool is_shift = name[0] == '<' || name[0] == '>';
  return fmt::format(
      "{}({},{})", name, left,
      is_shift ? dice.pick({"0", "1", "(-2)", "40", "63", "70", "1.0"}) : random_expression(dice, depth - 1));
}

TEST(Random, ExpressionsHaveSwiPrologsValues) {
  judge_seeds(500, 40, [](int seed, PrologJudge& judge) {
    Dice dice(seed);
    const std::string left = random_expression(dice, 2);
    const std::string right = random_expression(dice, 1);
    const std::string text = fmt::format(
        "value{0}(X) :- X is {1}.\nless{0} :- {1} < {2}.\n"
        "sign{0}(S) :- X is {2}, (X * 2 >= 1.5 -> S = 1 ; X =:= 0 -> S = 0 ; S = -1).\n",
        seed, left, right);
    PrologSession session(text);
    judge.add_program(text);
    for (const std::string& goal : {fmt::format("value{}(X)", seed), fmt::format("less{}", seed),
                                    fmt::format("sign{}(S)", seed), "X is " + left, "X is " + right}) {
      judge.ask(session, goal, text);
    }
  });
}

std::string random_term(Dice& dice, int depth) {
  if (depth == 0 || dice.percent(20)) {
    return dice.pick({"a",     "'A'", "[]",  "{}",  "1",   "-1",    "2.5",   "-0.5",
                      "\"s\"", "X",   "Y",   "(-)", "(*)", "(mod)", "(\\+)", "(:-)",
                      "','",   "'|'", "(;)", "!",   "'.'", "é",     "''",    "(post)"});
  }
  const std::string first = random_term(dice, depth - 1);
  if (dice.percent(35)) {
    return fmt::format("{}({})",
                       dice.pick({"-", "+", "\\+", "\\", ":-", "dynamic", "f", "{}", "post", "pre", "'a b'"}),
                       first);
  }
  const char* const name = dice.pick(
      {"-", "+", "*", "^", "**", "=", "is", "mod", "','", ";", "->", ":-", ":", "'[|]'", "g", "'|'"});
  return fmt::format("{}({},{})", name, first, random_term(dice, depth - 1));
}

TEST(Random, WrittenTermsAreReadBackHereAndBySwiProlog) {
  const std::string operators = ":- op(300, yf, post), op(300, fy, pre).\n";
  PrologSession session(operators);
  std::string text =
      operators +
      "main :- forall(pair(A, S), ((catch(term_string(B, S), _, fail), A =@= B -> true ; write(S)), nl)).\n";
  const std::vector<int> all = seeds(2000);
  for (const int seed : all) {
    Dice dice(seed);
    const std::string canonical = random_term(dice, 3);
    const prolog::Sentence term = session.read(canonical);
    const std::string written =
        prolog::to_string(term.term.view(session.symbols), {&session.program.operators, term.variable_names});
    EXPECT_EQ(session.run(fmt::format("({}) == ({})", canonical, written)).answers, 1)
        << canonical << " as " << written;
    text += fmt::format("pair({}, {}).\n", canonical, prolog::quoted(written, '"'));
  }
  const std::vector<std::string> lines = run_swipl(text);
  EXPECT_EQ(lines.size(), all.size());
  for (const std::string& line : lines) EXPECT_EQ(line, "");
}

}  // namespace
}  // namespace surmise::test
