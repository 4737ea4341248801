// Evaluation of compound terms, and matching through functions and linear terms.
#include "ground/expression.hpp"

#include <algorithm>

namespace surmise::ground {

using syntax::Operator;
using syntax::SymbolKind;

void add_variables(const Expression& expression, std::vector<Variable>& variables) {
  if (expression.kind == Expression::Kind::variable) variables.push_back(expression.variable);
  for (const Expression& argument : expression.arguments) add_variables(argument, variables);
}

void Bindings::warn(base::Location location, const char* message) {
  const auto same = [&](base::Location other) {
    return other.source == location.source && other.offset == location.offset;
  };
  if (std::ranges::any_of(warned_, same)) return;
  constexpr std::size_t remembered = 64;
  if (warned_.size() < remembered) warned_.push_back(location);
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
  const auto result = syntax::is_unary(operation.op)
                          ? syntax::apply(symbols_, operation.op, left, operation.location)
                          : syntax::apply(symbols_, operation.op, left, right, operation.location);
  if (result) return *result;
  warn(operation.location, "this operation is undefined for some values; those instances are dropped");
  return Symbol::none;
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
  if (pattern.op == Operator::minus) {
    const auto negated = syntax::apply(symbols_, Operator::minus, value, pattern.location);
    return negated && match(unknown, *negated);
  }
  if (symbols_.kind(value) != SymbolKind::number) return false;
  std::int64_t solution = symbols_.number_of(value);
  const std::int64_t known = symbols_.number_of(pattern.arguments[on_left ? 1 : 0].symbol);
  if (pattern.op == Operator::add) {
    solution -= known;
  } else if (pattern.op == Operator::subtract) {
    solution = on_left ? solution + known : known - solution;
  } else {
    if (solution % known != 0) return false;
    solution /= known;
  }
  return match(unknown, checked_number(symbols_, solution, pattern.location));
}

}  // namespace surmise::ground
