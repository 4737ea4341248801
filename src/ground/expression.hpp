// Terms over numbered variables: their value under a binding, and the binding that gives a value.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "base/diagnostics.hpp"
#include "ground/overflow.hpp"
#include "syntax/arithmetic.hpp"
#include "syntax/ast.hpp"

namespace surmise::ground {

using syntax::Symbol;

/// An index into the bindings of one clause.
using Variable = std::uint32_t;

struct Expression {
  enum class Kind : std::uint8_t { constant, variable, function, operation };

  Kind kind = Kind::constant;
  syntax::Operator op = syntax::Operator::minus;
  /// Set by the planner where a match gives a variable, here or below, its value.
  bool binds = false;
  Symbol symbol = Symbol::none;
  Variable variable = 0;
  syntax::Name name{};
  std::vector<Expression> arguments;
  base::Location location;

  static Expression of(Symbol symbol) { return {.symbol = symbol}; }
  static Expression of(Variable variable) { return {.kind = Kind::variable, .variable = variable}; }
};

/// Appends each occurrence of a variable.
void add_variables(const Expression& expression, std::vector<Variable>& variables);

/// The values of a clause's variables.
class Bindings {
 public:
  Bindings(syntax::Symbols& symbols, base::Warnings& warnings, Overflow overflow)
      : symbols_(symbols), warnings_(warnings), overflow_(overflow) {}

  void reserve(std::size_t variables) {
    if (values_.size() < variables) values_.resize(variables);
  }
  Symbol& operator[](Variable variable) { return values_[variable]; }

  /// `Symbol::none`, with a warning, if an operation is undefined.
  Symbol evaluate(const Expression& expression) {
    if (expression.kind == Expression::Kind::variable) return values_[expression.variable];
    return expression.kind == Expression::Kind::constant ? expression.symbol : evaluate_compound(expression);
  }

  /// Replaces the contents of `values`. Returns whether all are defined.
  bool evaluate(const std::vector<Expression>& expressions, std::vector<Symbol>& values) {
    values.resize(expressions.size());
    for (std::size_t i = 0; i < expressions.size(); ++i) {
      if ((values[i] = evaluate(expressions[i])) == Symbol::none) return false;
    }
    return true;
  }

  /// Sets the variables that `pattern` binds so that it equals `value`, if that can be done.
  bool match(const Expression& pattern, Symbol value) {
    if (pattern.kind == Expression::Kind::constant) return pattern.symbol == value;
    if (pattern.kind != Expression::Kind::variable) return match_compound(pattern, value);
    if (pattern.binds) values_[pattern.variable] = value;
    return values_[pattern.variable] == value;
  }

  /// The number that a calculation at `location` gave, which may have overflowed.
  Symbol number(std::int64_t value, base::Location location) {
    return accept(syntax::computed_number(symbols_, value), location);
  }

  /// Warns once of each message at `location`.
  void warn(base::Location location, const char* message);

 private:
  Symbol accept(syntax::Computed result, base::Location location);
  Symbol evaluate_compound(const Expression& expression);
  Symbol evaluate_function(const Expression& function);
  Symbol evaluate_operation(const Expression& operation);
  bool match_compound(const Expression& pattern, Symbol value);
  bool match_linear(const Expression& pattern, Symbol value);

  syntax::Symbols& symbols_;
  base::Warnings& warnings_;
  Overflow overflow_;
  std::vector<Symbol> values_;
  std::vector<Symbol> arguments_;  ///< a stack, for the functions under construction
  std::vector<std::pair<base::Location, const char*>>
      warned_;  ///< spares the shared list a lock for each instance
};

}  // namespace surmise::ground
