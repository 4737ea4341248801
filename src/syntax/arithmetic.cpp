// Integer operations are done in 64 bits, so that a result outside 32 is seen and reported.
#include "syntax/arithmetic.hpp"

#include <array>
#include <cstdint>
#include <cstdlib>
#include <utility>

namespace surmise::syntax {
namespace {

/// By squaring. A result that is outside 32 bits is right only in its low 32.
std::optional<std::int64_t> power(std::int64_t base, std::int64_t exponent) {
  if (exponent < 0) return base == 0 ? std::nullopt : std::optional<std::int64_t>(0);
  bool fits = true;
  const auto times = [&](std::int64_t left, std::int64_t right) {
    fits = fits && std::in_range<std::int32_t>(left * right);
    return static_cast<std::int32_t>(left * right);
  };
  std::int64_t result = 1;
  for (; exponent > 0; exponent /= 2) {
    if (exponent % 2 == 1) result = times(result, base);
    if (exponent > 1) base = times(base, base);
  }
  return fits ? result : result + (std::int64_t{1} << 32);
}

std::optional<std::int64_t> calculate(Operator op, std::int64_t left, std::int64_t right) {
  switch (op) {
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
      return left ^ right;
    default:
      return std::nullopt;
  }
}

/// Spells out the values of terms.
class Expansion {
 public:
  Expansion(Symbols& symbols, const base::Budget& budget) : symbols_(symbols), ticker_(budget) {}

  std::vector<Symbol> values(const Term& term) {
    if (term.kind == TermKind::symbol) return {term.symbol};
    if (term.kind == TermKind::variable || term.kind == TermKind::anonymous) {
      throw base::InputError(term.location, "a variable cannot stand here: the term must be ground");
    }
    std::vector<std::vector<Symbol>> choices;
    choices.reserve(term.arguments.size());
    for (const Term& argument : term.arguments) choices.push_back(values(argument));
    std::vector<Symbol> result;
    if (term.kind == TermKind::pool) {
      for (const auto& choice : choices) result.insert(result.end(), choice.begin(), choice.end());
    } else {
      add_combinations(term, choices, result);
    }
    return result;
  }

 private:
  void add_combinations(const Term& term, const std::vector<std::vector<Symbol>>& choices,
                        std::vector<Symbol>& result) {
    std::vector<Symbol> arguments;
    for (const auto& choice : choices) {
      if (choice.empty()) return;
      arguments.push_back(choice.front());
    }
    std::vector<std::size_t> chosen(choices.size());
    for (bool more = true; more;) {
      add_values(term, arguments, result);
      more = false;
      for (std::size_t at = choices.size(); !more && at-- > 0;) {
        chosen[at] = (chosen[at] + 1) % choices[at].size();
        arguments[at] = choices[at][chosen[at]];
        more = chosen[at] != 0;
      }
    }
  }

  void add_values(const Term& term, const std::vector<Symbol>& arguments, std::vector<Symbol>& result) {
    ticker_.tick(static_cast<std::int64_t>(arguments.size()));
    if (term.kind == TermKind::function) {
      result.push_back(symbols_.function(term.name, arguments));
    } else if (term.kind == TermKind::interval) {
      add_range(arguments[0], arguments[1], result);
    } else if (const auto value = is_unary(term.op)
                                      ? apply(symbols_, term.op, arguments[0], term.location)
                                      : apply(symbols_, term.op, arguments[0], arguments[1], term.location)) {
      result.push_back(*value);
    }
  }

  void add_range(Symbol first, Symbol last, std::vector<Symbol>& result) {
    if (symbols_.kind(first) != SymbolKind::number || symbols_.kind(last) != SymbolKind::number) return;
    for (std::int64_t value = symbols_.number_of(first); value <= symbols_.number_of(last); ++value) {
      ticker_.tick();
      result.push_back(symbols_.number(static_cast<std::int32_t>(value)));
    }
  }

  Symbols& symbols_;
  base::Ticker ticker_;
};

}  // namespace

Symbol Computed::checked(base::Location location) const {
  if (wrapped) throw base::InputError(location, "integer overflow: the result does not fit in 32 bits");
  return value;
}

Computed computed_number(Symbols& symbols, std::int64_t value) {
  return {symbols.number(static_cast<std::int32_t>(value)), !std::in_range<std::int32_t>(value)};
}

std::optional<Computed> compute(Symbols& symbols, Operator op, Symbol operand) {
  if (op == Operator::minus && symbols.kind(operand) == SymbolKind::function) {
    const Name name = symbols.negated(symbols.signature(operand).name);
    return Computed{symbols.function(name, symbols.arguments(operand))};
  }
  if (symbols.kind(operand) != SymbolKind::number) return std::nullopt;
  const std::int64_t value = symbols.number_of(operand);
  if (op == Operator::complement) return computed_number(symbols, ~value);
  return computed_number(symbols, op == Operator::minus ? -value : std::abs(value));
}

std::optional<Computed> compute(Symbols& symbols, Operator op, Symbol left, Symbol right) {
  if (symbols.kind(left) != SymbolKind::number || symbols.kind(right) != SymbolKind::number)
    return std::nullopt;
  const auto result = calculate(op, symbols.number_of(left), symbols.number_of(right));
  if (!result) return std::nullopt;
  return computed_number(symbols, *result);
}

std::optional<Symbol> apply(Symbols& symbols, Operator op, Symbol operand, base::Location location) {
  const std::optional<Computed> result = compute(symbols, op, operand);
  return result ? std::optional(result->checked(location)) : std::nullopt;
}

std::optional<Symbol> apply(Symbols& symbols, Operator op, Symbol left, Symbol right,
                            base::Location location) {
  const std::optional<Computed> result = compute(symbols, op, left, right);
  return result ? std::optional(result->checked(location)) : std::nullopt;
}

std::vector<Symbol> values_of(Symbols& symbols, const Term& term, const base::Budget& budget) {
  return Expansion(symbols, budget).values(term);
}

// The tables below follow the order of the enumerations.

Relation converse(Relation relation) {
  using enum Relation;
  constexpr std::array table = {equal, not_equal, greater, greater_equal, less, less_equal};
  return table.at(static_cast<std::size_t>(relation));
}

Relation opposite(Relation relation) {
  using enum Relation;
  constexpr std::array table = {not_equal, equal, greater_equal, greater, less_equal, less};
  return table.at(static_cast<std::size_t>(relation));
}

std::string_view spelling(Operator op) {
  constexpr std::array table = {"-", "|", "~", "+", "-", "*", "/", "\\", "**", "&", "?", "^"};
  return table.at(static_cast<std::size_t>(op));
}

std::string_view spelling(Relation relation) {
  constexpr std::array table = {"=", "!=", "<", "<=", ">", ">="};
  return table.at(static_cast<std::size_t>(relation));
}

}  // namespace surmise::syntax
