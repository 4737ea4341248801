// Evaluation of compound terms, and matching through functions and linear terms.
#include "ground/expression.hpp"

#include <algorithm>
#include <cassert>

namespace surmise::ground {

using syntax::Operator;
using syntax::SymbolKind;

void add_variables(const Expression& expression, std::vector<Variable>& variables) {
  if (expression.kind == Expression::Kind::variable) variables.push_back(expression.variable);
  for (const Expression& argument : expression.arguments) add_variables(argument, variables);
}

void Bindings::warn(base::Location location, const char* message) {
  const auto same = [&](const auto& earlier) {
    const auto& [place, text] = earlier;
    return place.source == location.source && place.offset == location.offset && text == message;
  };
  if (std::ranges::any_of(warned_, same)) return;
  constexpr std::size_t remembered = 64;
  if (warned_.size() < remembered) warned_.emplace_back(location, message);
  warnings_.add(location, message);
}

Symbol Bindings::accept(syntax::Computed result, base::Location location) {
  if (overflow_ == Overflow::error) return result.checked(location);
  if (result.wrapped)
    warn(location, "integer overflow for some values; those results wrap around in 32 bits");
  return result.value;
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
  const auto result = syntax::is_unary(operation.op) ? syntax::compute(symbols_, operation.op, left)
                                                     : syntax::compute(symbols_, operation.op, left, right);
  if (result) return accept(*result, operation.location);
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
    const auto negated = syntax::compute(symbols_, Operator::minus, value);
    return negated && match(unknown, accept(*negated, pattern.location));
  }
  if (symbols_.kind(value) != SymbolKind::number) return false;
  std::int64_t solution = symbols_.number_of(value);
  const std::int64_t known = symbols_.number_of(pattern.arguments[on_left ? 1 : 0].symbol);
  if (pattern.op == Operator::add) {
    solution -= known;
  } else if (pattern.op == Operator::subtract) {
    solution = on_left ? solution + known : known - solution;
  } else {
    assert(pattern.op == Operator::multiply && known != 0);
    if (solution % known != 0) return false;
    solution /= known;
  }
  return match(unknown, number(solution, pattern.location));
}

}  // namespace surmise::ground
