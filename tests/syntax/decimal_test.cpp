// Decimals: their one spelling, their order among the terms, and where a point is a full stop.
#include <gtest/gtest.h>

#include "syntax/parse.hpp"
#include "syntax/print.hpp"

namespace surmise::syntax {
namespace {

std::string reprinted_with_decimals(const std::string& text) {
  Symbols symbols;
  symbols.allow_decimals();
  base::Sources sources;
  const base::Budget budget;
  return to_string(symbols, parse_text({symbols, sources, budget}, "text", text));
}

TEST(Decimals, EqualNumbersAreOneSymbol) {
  Symbols symbols;
  EXPECT_EQ(symbols.decimal("001.500"), symbols.decimal("1.5"));
  EXPECT_EQ(symbols.decimal("-20.0"), symbols.number(-20));
  EXPECT_EQ(symbols.decimal("-0.0"), symbols.number(0));
  EXPECT_EQ(symbols.to_string(symbols.decimal("-00.250")), "-0.25");
}

TEST(Decimals, AreOrderedAmongTheNumbers) {
  Symbols symbols;
  std::vector<Symbol> rising{Symbol::infimum};
  for (const char* text : {"-9999999999", "-10.5", "-10", "-9.99", "-0.1", "0", "0.09", "0.1",
                           "0.10000000000000000001", "2", "9.5", "10", "2147483647", "2147483648"}) {
    rising.push_back(symbols.decimal(text));
  }
  rising.insert(rising.end(), {symbols.function(symbols.name("a")), symbols.string("1.5")});
  for (std::size_t i = 0; i < rising.size(); ++i) {
    for (std::size_t k = 0; k < rising.size(); ++k)
      EXPECT_TRUE(symbols.compare(rising[i], rising[k]) == (i <=> k)) << i << ' ' << k;
  }
}

TEST(Decimals, APointBeforeAStatementIsStillAFullStop) {
  EXPECT_EQ(reprinted_with_decimals("p(-1.50,3000000000)."), "p(-1.5,3000000000).\n");
  EXPECT_EQ(reprinted_with_decimals("a :- p(X), X > 1.5."),
            reprinted_with_decimals("a :- p(X), X > 01.50 ."));
  EXPECT_EQ(reprinted_with_decimals("a :- p(X), X > 1.1 {b} 1."),
            reprinted_with_decimals("a :- p(X), X > 1. 1 {b} 1."));
  EXPECT_EQ(reprinted_with_decimals("p(1..5)."), reprinted_with_decimals("p(1 .. 5)."));
}

}  // namespace
}  // namespace surmise::syntax
