// The symbol table and the operators on it, judged by clingo where it has a say.
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <random>
#include <set>
#include <thread>

#include "support/clingo.hpp"
#include "syntax/arithmetic.hpp"
#include "syntax/parsing.hpp"

namespace surmise::syntax {
namespace {

std::set<std::string> shown_by_clingo(const std::string& program) {
  const test::ClingoResult result = test::run_clingo(program);
  EXPECT_EQ(result.answers.size(), 1U) << result.output;
  return result.answers.empty() ? std::set<std::string>{} : result.answers.front().atoms;
}

TEST(Symbols, KeepsEveryNumber) {
  Symbols symbols;
  constexpr int edge = 1 << 30;
  const std::array values = {INT32_MIN, -edge - 1, -edge,    1 - edge, -1,
                             0,         edge - 2,  edge - 1, edge,     INT32_MAX};
  for (const std::int32_t left : values) {
    const Symbol number = symbols.number(left);
    EXPECT_NE(number, Symbol::none);
    EXPECT_EQ(symbols.kind(number), SymbolKind::number);
    EXPECT_EQ(symbols.number_of(number), left);
    for (const std::int32_t right : values)
      EXPECT_EQ(symbols.compare(number, symbols.number(right)), left <=> right);
  }
}

TEST(Symbols, FindAddsNothing) {
  Symbols symbols;
  const std::array arguments = {symbols.string("p")};
  const Name name = symbols.name("p");
  EXPECT_FALSE(symbols.find(name, arguments));
  EXPECT_FALSE(symbols.find(name, arguments));
  const Symbol atom = symbols.function(name, arguments);
  EXPECT_EQ(symbols.find(name, arguments), atom);
  EXPECT_NE(symbols.function(name), arguments[0]);
}

TEST(Symbols, HoldsRecordsLargerThanAChunk) {
  Symbols symbols;
  const std::string_view early = symbols.text(symbols.name("early"));
  const std::string text(100'001, 'x');
  const std::vector<Symbol> arguments(300'000, symbols.string(text));
  EXPECT_TRUE(std::ranges::equal(symbols.arguments(symbols.function(Name{}, arguments)), arguments));
  EXPECT_EQ(symbols.string_of(arguments[0]), text);
  EXPECT_EQ(early, "early");
}

TEST(Symbols, ThreadsAgreeOnIds) {
  Symbols symbols;
  std::array<std::vector<Symbol>, 4> made;
  std::vector<std::jthread> threads;
  for (std::vector<Symbol>& atoms : made) {
    threads.emplace_back([&] {
      for (int i = 0; i < 30'000; ++i) {
        atoms.push_back(
            symbols.function(symbols.name("p" + std::to_string(i % 900)), std::array{symbols.number(i)}));
      }
    });
  }
  threads.clear();
  for (const std::vector<Symbol>& atoms : made) EXPECT_EQ(atoms, made[0]);
  EXPECT_EQ(std::set(made[0].begin(), made[0].end()).size(), 30'000U);
  EXPECT_EQ(symbols.to_string(made[0].back()), "p299(29999)");
}

TEST(Symbols, DepthNeedsNoStack) {
  Symbols symbols;
  constexpr int depth = 300'000;
  std::array terms = {symbols.number(1), symbols.number(2)};
  for (Symbol& term : terms) {
    for (int i = 0; i < depth; ++i) term = symbols.function(symbols.name("f"), {&term, 1});
  }
  EXPECT_TRUE(symbols.compare(terms[0], terms[1]) < 0);
  EXPECT_TRUE(symbols.to_string(terms[0]) == repeated("f(", depth) + "1" + repeated(")", depth));
}

TEST(Symbols, RefusesToWriteAnExponentialText) {
  Symbols symbols;
  Symbol term = symbols.string(std::string(100, 'x'));
  for (int i = 0; i < 80; ++i) term = symbols.function(Name{}, std::array{term, term});
  EXPECT_THROW(symbols.to_string(term), base::InputError);
}

TEST(Symbols, OrderAndSpellingAreClingos) {
  const std::string pool =
      R"x((a;-a;-b;b;ab;"s";"";"a\"\\\n";"é";();-();(1,);-(1,);(1,2);-(1,2);((),());f(1);-f(1);)x"
      R"x(f(a);f(f(1),2);f(f(2),1);g(1);a(1,2);-g(1);1;-7;2000000000;#inf;#sup))x";
  Parsing parsing;
  std::vector<Symbol> terms = values_of(parsing.symbols, parsing.term(pool), parsing.budget);
  std::ranges::sort(terms, TermOrder{parsing.symbols});
  std::set<std::string> ranks;
  for (const Symbol term : terms) {
    ranks.insert("rank(" + parsing.symbols.to_string(term) + "," + std::to_string(ranks.size()) + ")");
  }
  EXPECT_EQ(ranks, shown_by_clingo("t(" + pool +
                                   "). rank(X,N) :- t(X), N = #count { Y : t(Y), Y < X }. #show rank/2."));
}

std::string random_expression(std::mt19937& random, int operators) {
  constexpr std::array infixes = {"+", "-", "*", "/", "\\", "&", "?", "^"};
  constexpr std::array prefixes = {"", "", "", "-", "~", "- -"};
  const std::string prefix = prefixes.at(random() % prefixes.size());
  if (operators == 0) return prefix + std::to_string(random() % 4) + (random() % 6 == 0 ? "**2**1" : "");
  const int left = static_cast<int>(random() % operators);
  std::string text = random_expression(random, left) + infixes.at(random() % infixes.size());
  text += random_expression(random, operators - 1 - left);
  if (random() % 8 == 0) return prefix + "|" + text + "|";
  return random() % 4 == 0 ? prefix + "(" + text + ")" : text;
}

TEST(Arithmetic, PrecedenceAndValuesAreClingos) {
  std::vector<std::string> expressions = {
      "2**-1",  "0**-1", "0**0", "(-1)**2000000001", "-2**2",   "2**3**2", "1..2+1", "(1;2)*(3;5)",
      "|-1;2|", "1+a",   "3..1", "0x1f+0o7+0b11",    "1..2..3", "-f(1;2)"};
  std::mt19937 random(1);
  for (int i = 0; i < 600; ++i) expressions.push_back(random_expression(random, 1 + i % 5));
  Parsing parsing;
  std::string program;
  std::set<std::string> atoms;
  for (std::size_t i = 0; i < expressions.size(); ++i) {
    const std::string atom = "v(" + std::to_string(i) + "," + expressions[i] + ")";
    program += atom + ".\n";
    const Term reread = parsing.term(to_string(parsing.symbols, parsing.term(atom)));
    for (const Symbol value : values_of(parsing.symbols, reread, parsing.budget)) {
      atoms.insert(parsing.symbols.to_string(value));
    }
  }
  EXPECT_EQ(atoms, shown_by_clingo(program));
}

TEST(Arithmetic, OverflowIsAFault) {
  Parsing parsing;
  for (const char* text :
       {"2147483647+1", "-(-2147483648)", "|-2147483648|", "-2147483648/-1", "2**31", "3**2000000000"}) {
    EXPECT_THROW(values_of(parsing.symbols, parsing.term(text), parsing.budget), base::InputError) << text;
  }
  EXPECT_EQ(values_of(parsing.symbols, parsing.term("-2**31"), parsing.budget),
            std::vector{parsing.symbols.number(INT32_MIN)});
}

TEST(Arithmetic, AHugeIntervalPollsTheBudget) {
  Parsing parsing;
  const std::atomic<bool> cancelled = true;
  EXPECT_THROW(values_of(parsing.symbols, parsing.term("1..2000000000"), base::Budget(0, 0, &cancelled)),
               base::Interrupted);
}

TEST(Arithmetic, ConverseAndOppositeOfEachRelation) {
  using enum Relation;
  for (const Relation relation : {equal, not_equal, less, less_equal, greater, greater_equal}) {
    for (const int left : {0, 1, 2}) {
      EXPECT_EQ(holds(converse(relation), 1 <=> left), holds(relation, left <=> 1));
      EXPECT_NE(holds(opposite(relation), left <=> 1), holds(relation, left <=> 1));
    }
  }
}

}  // namespace
}  // namespace surmise::syntax
