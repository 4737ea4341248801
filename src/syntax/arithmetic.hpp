// The meaning of operators and relations on ground terms, as in clingo.
#pragma once

#include <compare>
#include <optional>
#include <string_view>
#include <vector>

#include "base/budget.hpp"
#include "syntax/ast.hpp"

namespace surmise::syntax {

constexpr bool is_unary(Operator op) {
  return op == Operator::minus || op == Operator::absolute || op == Operator::complement;
}

/// The result of an operation. A number outside 32 bits wraps around, as it does in clingo.
struct Computed {
  Symbol value;
  bool wrapped = false;

  /// The value, or an InputError at `location` if it wrapped.
  Symbol checked(base::Location location) const;
};

Computed computed_number(Symbols& symbols, std::int64_t value);

/// Nothing where the operation is undefined: on what is not a number, or on division by zero. Minus
/// also negates a function.
std::optional<Computed> compute(Symbols& symbols, Operator op, Symbol operand);
std::optional<Computed> compute(Symbols& symbols, Operator op, Symbol left, Symbol right);

/// As `compute`, but a result outside 32 bits is an InputError at `location`.
std::optional<Symbol> apply(Symbols& symbols, Operator op, Symbol operand, base::Location location);
std::optional<Symbol> apply(Symbols& symbols, Operator op, Symbol left, Symbol right,
                            base::Location location);

/// Every value of a term, with intervals and pools spelled out. A variable is an InputError.
std::vector<Symbol> values_of(Symbols& symbols, const Term& term, const base::Budget& budget);

constexpr bool holds(Relation relation, std::strong_ordering order) {
  switch (relation) {
    case Relation::equal:
      return order == 0;
    case Relation::not_equal:
      return order != 0;
    case Relation::less:
      return order < 0;
    case Relation::less_equal:
      return order <= 0;
    case Relation::greater:
      return order > 0;
    case Relation::greater_equal:
      return order >= 0;
  }
  return false;
}

inline bool holds(const Symbols& symbols, Symbol left, Relation relation, Symbol right) {
  if (relation == Relation::equal) return left == right;
  if (relation == Relation::not_equal) return left != right;
  return holds(relation, symbols.compare(left, right));
}

/// The relation that holds with the sides swapped.
Relation converse(Relation relation);
/// The relation that holds where this one does not.
Relation opposite(Relation relation);

std::string_view spelling(Operator op);
std::string_view spelling(Relation relation);

}  // namespace surmise::syntax
