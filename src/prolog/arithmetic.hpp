// Arithmetic on integers of 64 bits and on floats, with SWI-Prolog's default flags. Where SWI-Prolog would go
// on to larger integers, the goal ends as unsupported.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <optional>
#include <string_view>
#include <unordered_map>

#include "base/budget.hpp"
#include "prolog/heap.hpp"
#include "prolog/stack.hpp"

namespace surmise::prolog {

// clang-format off
enum class Function : std::uint8_t {
  // Of two integers.
  quotient, floor_quotient, modulo, remainder, bit_and, bit_or, bit_xor, shift_left, shift_right, gcd, lcm,
  // Of two numbers.
  add, subtract, multiply, divide, min, max, power, atan2, copysign, 
  // Of one number.
  negate, plus, abs, sign, bit_not, msb, to_float, round, truncate, floor, ceiling, integer_part,
  fractional_part, sqrt, exp, log,   log10, sin, cos, tan, asin, acos, atan, sinh, cosh, tanh, asinh, acosh, atanh,
  // Constants.
  pi, e, infinity, nan, epsilon, 
  /// Some version of SWI-Prolog has it, and this engine has not.
  unsupported,
};
// clang-format on

class Functions {
 public:
  explicit Functions(Symbols& symbols);
  std::optional<Function> find(Signature signature) const {
    const auto found = table_.find(signature);
    return found == table_.end() ? std::nullopt : std::optional(found->second);
  }

 private:
  std::unordered_map<Signature, Function, SignatureHash> table_;
};

/// The outcomes of a comparison that make it true, a bit for each.
using Orders = std::uint8_t;
inline constexpr Orders if_less = 1;
inline constexpr Orders if_equal = 2;
inline constexpr Orders if_greater = 4;
/// By their orders, from 1.
inline constexpr std::array<std::string_view, 6> comparison_names = {"<", "=:=", "=<", ">", "=\\=", ">="};

inline bool is_among(Orders orders, std::int64_t left, std::int64_t right) {
  return (orders & (left < right ? if_less : left == right ? if_equal : if_greater)) != 0;
}
/// Of `<`, `=:=` and the like, and 0 for any other goal.
Orders orders_of(TermView goal);

/// The common cases, for compiled code. Returns false for an overflow, an error, or any other case.
inline bool apply_quickly(Function function, std::int64_t left, std::int64_t right, std::int64_t& result) {
  switch (function) {
    case Function::add:
      return !__builtin_add_overflow(left, right, &result);
    case Function::subtract:
      return !__builtin_sub_overflow(left, right, &result);
    case Function::multiply:
      return !__builtin_mul_overflow(left, right, &result);
    case Function::quotient:
      if (right > 0) result = left / right;
      return right > 0;
    case Function::modulo:
      if (right > 0) result = left % right + (left % right < 0 ? right : 0);
      return right > 0;
    case Function::min:
      result = std::min(left, right);
      return true;
    case Function::max:
      result = std::max(left, right);
      return true;
    case Function::bit_and:
      result = left & right;
      return true;
    case Function::bit_or:
      result = left | right;
      return true;
    case Function::bit_xor:
      result = left ^ right;
      return true;
    default:
      return false;
  }
}

/// The like for finite numbers of either kind. The result replaces `left`.
inline bool apply_quickly(Function function, Number& left, const Number& right) {
  if (!left.is_real && !right.is_real)
    return apply_quickly(function, left.integer, right.integer, left.integer);
  const double x = left.as_real();
  const double y = right.as_real();
  if (function < Function::add || function > Function::divide || (function == Function::divide && y == 0))
    return false;
  left = Number::of(function == Function::add        ? x + y
                    : function == Function::subtract ? x - y
                    : function == Function::multiply ? x * y
                                                     : x / y);
  return std::isfinite(left.real);
}

[[noreturn]] void refuse_overflow();

class Calculator {
 public:
  Calculator(Heap& heap, const Functions& functions, const base::Budget& budget)
      : heap_(heap), functions_(functions), pending_(budget), values_(budget) {}

  Number evaluate(Cell expression);
  bool compare(Orders orders, Cell left, Cell right);

 private:
  void expand(Cell term);
  Number apply(Function function, Number left, Number right);
  Number apply(Function function, Number operand);
  std::int64_t apply_to_integers(Function function, std::int64_t left, std::int64_t right);
  Number divide(Number left, Number right);
  Number power(Number base, Number exponent);
  std::int64_t need_integer(Number number);
  Number rounded(double value);
  /// Raises an error for a result that is not finite, unless an operand was not.
  Number checked(double result, Number left, Number right = {});
  [[noreturn]] void evaluation_error(std::string_view what);

  Heap& heap_;
  const Functions& functions_;
  Stack<Cell> pending_;
  Stack<Number> values_;
};

}  // namespace surmise::prolog
