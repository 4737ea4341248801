// The names of the arithmetic functions and comparisons.
#include <initializer_list>
#include <string_view>
#include <utility>

#include "prolog/arithmetic.hpp"

namespace surmise::prolog {

Functions::Functions(Symbols& symbols) {
  using enum Function;
  using Entries = std::initializer_list<std::pair<std::string_view, Function>>;
  const auto enter = [&](std::uint32_t arity, Entries entries) {
    for (const auto& [name, function] : entries) table_.emplace(functor(symbols, name, arity), function);
  };
  // clang-format off
  enter(2, {{"+", add}, {"-", subtract}, {"*", multiply}, {"/", divide}, {"//", quotient}, {"div", floor_quotient},
            {"mod", modulo}, {"rem", remainder}, {"/\\", bit_and}, {"\\/", bit_or}, {"xor", bit_xor},
            {"<<", shift_left}, {">>", shift_right}, {"gcd", gcd}, {"lcm", lcm}, {"min", min}, {"max", max},
            {"**", power}, {"^", power}, {"atan2", atan2}, {"atan", atan2}, {"copysign", copysign}});
  enter(1, {{"-", negate}, {"+", plus}, {"abs", abs}, {"sign", sign}, {"\\", bit_not}, {"msb", msb},
             {"float", to_float}, {"integer", round}, {"round", round}, {"truncate", truncate},
            {"floor", floor}, {"ceiling", ceiling}, {"ceil", ceiling}, {"float_integer_part", integer_part},
            {"float_fractional_part", fractional_part}, {"sqrt", sqrt}, {"exp", exp}, {"log", log},
             {"log10", log10}, {"sin", sin}, {"cos", cos}, {"tan", tan}, {"asin", asin},
            {"acos", acos}, {"atan", atan}, {"sinh", sinh}, {"cosh", cosh}, {"tanh", tanh}, {"asinh", asinh},
            {"acosh", acosh}, {"atanh", atanh},  {"eval", plus}});
  enter(0, {{"pi", pi}, {"e", e}, {"inf", infinity}, {"nan", nan}, {"epsilon", epsilon}});
  // clang-format on
  const auto refuse = [&](std::uint32_t arity, std::initializer_list<std::string_view> names) {
    for (const std::string_view name : names) table_.emplace(functor(symbols, name, arity), unsupported);
  };
  refuse(0, {"random_float", "cputime", "realtime", "max_integer", "min_integer", "max_tagged_integer",
             "min_tagged_integer"});
  refuse(1, {"random", "rational", "rationalize", "numerator", "denominator", "cot", "acot", "acoth",
             "lgamma", "erf", "erfc", "lsb", "popcount", "log2", "succ", "trunc"});
  refuse(2, {"rdiv", "getbit", "nexttoward", "roundtoward", "cmpr", "maxr", "minr", "log"});
  refuse(3, {"powm"});
}

Orders orders_of(TermView goal) {
  for (std::size_t i = 0; i < comparison_names.size(); ++i) {
    if (goal.is(comparison_names[i], 2)) return static_cast<Orders>(i + 1);
  }
  return 0;
}

}  // namespace surmise::prolog
