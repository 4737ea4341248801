#include "prolog/arithmetic.hpp"

#include <bit>
#include <cmath>
#include <limits>
#include <numbers>
#include <numeric>

#include "prolog/characters.hpp"

namespace surmise::prolog {
namespace {

std::int64_t product(std::int64_t left, std::int64_t right) {
  if (__builtin_mul_overflow(left, right, &left)) refuse_overflow();
  return left;
}

std::int64_t magnitude(std::int64_t value) {
  return value < 0 ? product(value, -1) : value;
}

/// A negative distance shifts to the right.
std::int64_t shifted(std::int64_t value, std::int64_t distance) {
  if (distance <= 0) return value >> (distance < -63 ? 63 : -distance);
  if (value == 0) return 0;
  if (distance > 63 || (value << distance) >> distance != value) refuse_overflow();
  return value << distance;
}

Number constant(Function function) {
  switch (function) {
    case Function::pi:
      return Number::of(std::numbers::pi);
    case Function::e:
      return Number::of(std::numbers::e);
    case Function::infinity:
      return Number::of(std::numeric_limits<double>::infinity());
    case Function::nan:
      return Number::of(std::numeric_limits<double>::quiet_NaN());
    default:
      return Number::of(std::numeric_limits<double>::epsilon());
  }
}

double transcendental(Function function, double x) {
  // clang-format off
  switch (function) {
    case Function::sqrt: return std::sqrt(x);
    case Function::exp: return std::exp(x);
    case Function::log: return std::log(x);
    case Function::log10: return std::log10(x);
    case Function::sin: return std::sin(x);
    case Function::cos: return std::cos(x);
    case Function::tan: return std::tan(x);
    case Function::asin: return std::asin(x);
    case Function::acos: return std::acos(x);
    case Function::atan: return std::atan(x);
    case Function::sinh: return std::sinh(x);
    case Function::cosh: return std::cosh(x);
    case Function::tanh: return std::tanh(x);
    case Function::asinh: return std::asinh(x);
    case Function::acosh: return std::acosh(x);
    default: return std::atanh(x);
  }
  // clang-format on
}

}  // namespace

void refuse_overflow() {
  throw Refusal{Ending::unsupported, "needs an integer of more than 64 bits"};
}

void Calculator::evaluation_error(std::string_view what) {
  heap_.raise(heap_.compound("evaluation_error", {heap_.atom(what)}));
}

std::int64_t Calculator::need_integer(Number number) {
  if (number.is_real) heap_.type_error("integer", heap_.number(number));
  return number.integer;
}

Number Calculator::checked(double result, Number left, Number right) {
  if (std::isnan(result) && !std::isnan(left.real) && !std::isnan(right.real)) evaluation_error("undefined");
  if (std::isinf(result) && !std::isinf(left.real) && !std::isinf(right.real))
    evaluation_error("float_overflow");
  return Number::of(result);
}

Number Calculator::rounded(double value) {
  if (!std::isfinite(value)) evaluation_error("undefined");
  if (value < -0x1p63 || value >= 0x1p63) refuse_overflow();
  return Number::of(static_cast<std::int64_t>(value));
}

Number Calculator::evaluate(Cell expression) {
  if (std::int64_t value = 0; heap_.get_integer(expression, value)) return Number::of(value);
  pending_.truncate(0);
  values_.truncate(0);
  // A function waits below its operands, as a cell with the tag of a variable.
  for (pending_.push(expression); !pending_.empty();) {
    const Cell next = pending_.pop();
    if (!next.is(Tag::variable)) {
      expand(next);
    } else if (const auto function = static_cast<Function>(next.index()); function < Function::negate) {
      const Number left = values_.pop();
      values_.back() = apply(function, left, values_.back());
    } else {
      values_.back() = apply(function, values_.back());
    }
  }
  return values_.back();
}

/// SWI-Prolog evaluates the last operand first, which decides between two errors.
void Calculator::expand(Cell term) {
  if (const std::optional<Number> number = heap_.number_of(term)) return values_.push(*number);
  if (term.is(Tag::reference)) heap_.instantiation_error();
  heap_.meter.charge();
  if (heap_.is_cons(term)) {
    if (heap_.argument(term, 1) != heap_.nil) heap_.type_error("[]", heap_.argument(term, 1));
    term = heap_.argument(term, 0);
    if (heap_.type(term) != Type::atom) return values_.push(Number::of(heap_.need_integer(term)));
  } else if (heap_.key(term).is(Tag::functor)) {
    const Signature signature = heap_.key(term).functor();
    const std::optional<Function> function = functions_.find(signature);
    if (!function) {
      const Cell name =
          heap_.compound(signature.name == Name{} ? heap_.symbols.name("','") : signature.name, {});
      heap_.type_error("evaluable", heap_.compound("/", {name, heap_.integer(signature.arity)}));
    }
    if (function == Function::unsupported) {
      throw Refusal{Ending::unsupported,
                    "uses " + indicator(heap_.symbols, signature) + ", which is not supported"};
    }
    if (signature.arity == 0) return values_.push(constant(*function));
    pending_.push(Cell(Tag::variable, static_cast<std::uint64_t>(*function)));
    for (std::uint32_t i = 0; i < signature.arity; ++i) pending_.push(heap_.argument(term, i));
    return;
  }
  const std::string text = heap_.type(term) == Type::string
                               ? std::string(heap_.symbols.string_of(term.symbol()))
                               : text_of(heap_.symbols, heap_.view(term).functor().name);
  std::size_t end = 0;
  const char32_t code = text.empty() ? 0 : next_character(text, end);
  if (text.empty() || end < text.size()) heap_.type_error("[]", term);
  values_.push(Number::of(std::int64_t{code}));
}

bool Calculator::compare(Orders orders, Cell left, Cell right) {
  const Number first = evaluate(left);
  const Number second = evaluate(right);
  if (std::isnan(first.real) || std::isnan(second.real)) return orders == (if_less | if_greater);
  return is_among(orders, compare_values(first, second), 0);
}

std::int64_t Calculator::apply_to_integers(Function function, std::int64_t left, std::int64_t right) {
  if (function == Function::shift_left) return shifted(left, right);
  if (function == Function::shift_right) return shifted(left, -std::max(right, -INT64_MAX));
  if (function == Function::gcd) return std::gcd(magnitude(left), magnitude(right));
  if (function == Function::lcm) {
    if (left == 0 || right == 0) return 0;
    return product(magnitude(left) / std::gcd(magnitude(left), magnitude(right)), magnitude(right));
  }
  if (right == 0) evaluation_error("zero_divisor");
  const std::int64_t rest = right == -1 ? 0 : left % right;
  const bool signs_differ = rest != 0 && (rest < 0) != (right < 0);
  if (function == Function::remainder) return rest;
  if (function == Function::modulo) return signs_differ ? rest + right : rest;
  if (right == -1) return product(left, -1);
  return left / right - (function == Function::floor_quotient && signs_differ ? 1 : 0);
}

Number Calculator::divide(Number left, Number right) {
  if (right.as_real() == 0 && std::isfinite(left.real)) {
    evaluation_error(left.as_real() == 0 && (left.is_real || right.is_real) ? "undefined" : "zero_divisor");
  }
  if (!left.is_real && !right.is_real &&
      apply_to_integers(Function::remainder, left.integer, right.integer) == 0) {
    return Number::of(apply_to_integers(Function::quotient, left.integer, right.integer));
  }
  return checked(left.as_real() / right.as_real(), left, right);
}

Number Calculator::power(Number base, Number exponent) {
  if (exponent.as_real() == 0 || (!base.is_real && base.integer == 1)) return Number::of(std::int64_t{1});
  if (base.as_real() == 0 && exponent.as_real() < 0) evaluation_error("zero_divisor");
  if (!base.is_real && base.integer == 0) return base;
  if (!base.is_real && !exponent.is_real) {
    if (base.integer == -1) return Number::of(std::int64_t{exponent.integer % 2 == 0 ? 1 : -1});
    if (exponent.integer > 0) {
      std::int64_t result = base.integer;
      for (std::int64_t i = 1; i < exponent.integer; ++i) result = product(result, base.integer);
      return Number::of(result);
    }
  }
  return checked(std::pow(base.as_real(), exponent.as_real()), base, exponent);
}

Number Calculator::apply(Function function, Number left, Number right) {
  const bool are_integers = !left.is_real && !right.is_real;
  if (std::int64_t result = 0; are_integers && apply_quickly(function, left.integer, right.integer, result)) {
    return Number::of(result);
  }
  if (function < Function::add) {
    const std::int64_t first = need_integer(left);
    return Number::of(apply_to_integers(function, first, need_integer(right)));
  }
  if (are_integers && function < Function::divide) refuse_overflow();
  const double x = left.as_real();
  const double y = right.as_real();
  switch (function) {
    case Function::add:
      return checked(x + y, left, right);
    case Function::subtract:
      return checked(x - y, left, right);
    case Function::multiply:
      return checked(x * y, left, right);
    case Function::divide:
      return divide(left, right);
    case Function::min:
    case Function::max: {
      if (std::isnan(x) || std::isnan(y)) return std::isnan(x) ? left : right;
      const int order = compare_values(left, right);
      if (order != 0) return (order < 0) == (function == Function::min) ? left : right;
      if (std::signbit(x) != std::signbit(y))
        return std::signbit(x) == (function == Function::min) ? left : right;
      return left.is_real ? left : right;
    }
    case Function::atan2:
      return Number::of(std::atan2(x, y));
    case Function::copysign:
      if (left.is_real) return Number::of(std::copysign(x, y));
      return std::signbit(x) == std::signbit(y) ? left : apply(Function::negate, left);
    default:
      return power(left, right);
  }
}

Number Calculator::apply(Function function, Number operand) {
  const double x = operand.as_real();
  const bool is_real = operand.is_real;
  switch (function) {
    case Function::negate:
      return is_real ? Number::of(-x) : Number::of(product(operand.integer, -1));
    case Function::plus:
      return operand;
    case Function::abs:
      return is_real ? Number::of(std::abs(x)) : Number::of(magnitude(operand.integer));
    case Function::sign:
      if (is_real) return Number::of(x < 0 ? -1.0 : x > 0 ? 1.0 : std::abs(x));
      return Number::of(std::clamp<std::int64_t>(operand.integer, -1, 1));
    case Function::bit_not:
      return Number::of(~need_integer(operand));
    case Function::msb:
      if (need_integer(operand) < 1) heap_.type_error("not_less_than_one", heap_.number(operand));
      return Number::of(std::int64_t{63} - std::countl_zero(static_cast<std::uint64_t>(operand.integer)));
    case Function::to_float:
      return Number::of(x);
    case Function::round:
      return is_real ? rounded(std::round(x)) : operand;
    case Function::truncate:
      return is_real ? rounded(std::trunc(x)) : operand;
    case Function::floor:
      return is_real ? rounded(std::floor(x)) : operand;
    case Function::ceiling:
      return is_real ? rounded(std::ceil(x)) : operand;
    case Function::integer_part:
      return is_real ? Number::of(std::trunc(x)) : operand;
    case Function::fractional_part: {
      double whole = 0;
      return is_real ? Number::of(std::modf(x, &whole)) : Number{};
    }
    default:
      return checked(transcendental(function, x), operand);
  }
}

}  // namespace surmise::prolog
