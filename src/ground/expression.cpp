// Integer arithmetic as ASP defines it, and matching through functions and linear terms.
#include "ground/expression.hpp"

#include <algorithm>
#include <cstdlib>
#include <optional>
#include <utility>

namespace surmise::ground {
namespace {

using syntax::Operator;
using syntax::SymbolKind;

/// A result that leaves 32 bits is returned as soon as it does.
std::optional<std::int64_t> power(std::int64_t base, std::int64_t exponent) {
  if (exponent < 0) return base == 0 ? std::nullopt : std::optional<std::int64_t>(0);
  if (std::abs(base) <= 1 && exponent > 2) exponent = 2 - exponent % 2;
  std::int64_t result = 1;
  for (; exponent > 0 && std::in_range<std::int32_t>(result); --exponent) result *= base;
  return result;
}

std::optional<std::int64_t> apply(Operator op, std::int64_t left, std::int64_t right) {
  switch (op) {
    case Operator::minus:
      return -left;
    case Operator::absolute:
      return std::abs(left);
    case Operator::complement:
      return ~left;
    case Operator::add:
      return left + right;
    case Operator::subtract:
      return left - right;
    case Operator::multiply:
      return left * right;
    case Operator::divide:
      return right == 0 ? std::nullopt : std::optional(left / right);
    case Operator::modulo:
      return right == 0 ? std::nullopt : std::optional(left % right);
    case Operator::power:
      return power(left, right);
    case Operator::bit_and:
      return left & right;
    case Operator::bit_or:
      return left | right;
    case Operator::bit_xor:
      break;
  }
  return left ^ right;
}

}  // namespace

void add_variables(const Expression& expression, std::vector<Variable>& variables) {
  if (expression.kind == Expression::Kind::variable) variables.push_back(expression.variable);
  for (const Expression& argument : expression.arguments) add_variables(argument, variables);
}

bool holds(const syntax::Symbols& symbols, Symbol left, syntax::Relation relation, Symbol right) {
  switch (relation) {
    case syntax::Relation::equal:
      return left == right;
    case syntax::Relation::not_equal:
      return left != right;
    case syntax::Relation::less:
      return symbols.compare(left, right) < 0;
    case syntax::Relation::less_equal:
      return symbols.compare(left, right) <= 0;
    case syntax::Relation::greater:
      return symbols.compare(left, right) > 0;
    case syntax::Relation::greater_equal:
      break;
  }
  return symbols.compare(left, right) >= 0;
}

Symbol checked_number(syntax::Symbols& symbols, std::int64_t value, base::Location location) {
  if (!std::in_range<std::int32_t>(value)) {
    throw base::InputError(location, "integer overflow: the result does not fit in 32 bits");
  }
  return symbols.number(static_cast<std::int32_t>(value));
}

void Bindings::warn(base::Location location, const char* message) {
  const auto same = [&](base::Location other) {
    return other.source == location.source && other.offset == location.offset;
  };
  if (std::ranges::any_of(warned_, same)) return;
  warned_.push_back(location);
  warnings_.add(location, message);
}

Symbol Bindings::evaluate_compound(const Expression& expression) {
  return expression.kind == Expression::Kind::function ? evaluate_function(expression)
                                                       : evaluate_operation(expression);
}

Symbol Bindings::evaluate_function(const Expression& function) {
  const std::size_t first = arguments_.size();
  for (const Expression& argument : function.arguments) {
    const Symbol value = evaluate(argument);
    if (value == Symbol::none) {
      arguments_.resize(first);
      return Symbol::none;
    }
    arguments_.push_back(value);
  }
  const Symbol result = symbols_.function(function.name, std::span(arguments_).subspan(first));
  arguments_.resize(first);
  return result;
}

Symbol Bindings::evaluate_operation(const Expression& operation) {
  const Symbol left = evaluate(operation.arguments.front());
  const Symbol right = operation.arguments.size() == 1 ? left : evaluate(operation.arguments.back());
  if (left == Symbol::none || right == Symbol::none) return Symbol::none;
  if (symbols_.kind(left) == SymbolKind::number && symbols_.kind(right) == SymbolKind::number) {
    if (const auto result = apply(operation.op, symbols_.number_of(left), symbols_.number_of(right))) {
      return checked_number(symbols_, *result, operation.location);
    }
  } else if (operation.op == Operator::minus && symbols_.kind(left) == SymbolKind::function) {
    return negate_function(left);
  }
  warn(operation.location, "this operation is undefined for some values; those instances are dropped");
  return Symbol::none;
}

Symbol Bindings::negate_function(Symbol function) {
  return symbols_.function(symbols_.negated(symbols_.signature(function).name), symbols_.arguments(function));
}

bool Bindings::match_compound(const Expression& pattern, Symbol value) {
  if (pattern.kind == Expression::Kind::operation) {
    return pattern.binds ? match_linear(pattern, value) : evaluate(pattern) == value;
  }
  if (symbols_.kind(value) != SymbolKind::function) return false;
  const syntax::Signature signature = symbols_.signature(value);
  if (signature.name != pattern.name || signature.arity != pattern.arguments.size()) return false;
  const std::span<const Symbol> arguments = symbols_.arguments(value);
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    if (!match(pattern.arguments[i], arguments[i])) return false;
  }
  return true;
}

// The planner lets an operation bind only if it is a negation, or has a number as one operand.
bool Bindings::match_linear(const Expression& pattern, Symbol value) {
  const bool on_left = pattern.arguments.front().binds;
  const Expression& unknown = on_left ? pattern.arguments.front() : pattern.arguments.back();
  if (pattern.op == Operator::minus && symbols_.kind(value) == SymbolKind::function) {
    return match(unknown, negate_function(value));
  }
  if (symbols_.kind(value) != SymbolKind::number) return false;
  std::int64_t solution = symbols_.number_of(value);
  if (pattern.op == Operator::minus) {
    solution = -solution;
  } else {
    const std::int64_t known = symbols_.number_of(pattern.arguments[on_left ? 1 : 0].symbol);
    if (pattern.op == Operator::add) {
      solution -= known;
    } else if (pattern.op == Operator::subtract) {
      solution = on_left ? solution + known : known - solution;
    } else {
      if (solution % known != 0) return false;
      solution /= known;
    }
  }
  return match(unknown, checked_number(symbols_, solution, pattern.location));
}

}  // namespace surmise::ground
