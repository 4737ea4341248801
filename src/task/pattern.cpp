// Printing, matching and evaluating patterns. Their depth is within the parser's limit on nesting.
#include "task/pattern.hpp"

#include <algorithm>
#include <cstdint>
#include <vector>

#include "syntax/arithmetic.hpp"

namespace surmise::task {
namespace {

using syntax::Symbol;
using syntax::SymbolKind;
using syntax::Symbols;

constexpr std::string_view slot_name = "__surmise_slot";

bool is_compound(const Symbols& symbols, Symbol symbol) {
  return symbols.kind(symbol) == SymbolKind::function && !symbols.arguments(symbol).empty();
}

bool is_function(const Symbols& symbols, Symbol symbol, std::string_view name, std::size_t arity) {
  return symbols.kind(symbol) == SymbolKind::function && symbols.signature(symbol).arity == arity &&
         symbols.text(symbols.signature(symbol).name) == name;
}

bool is_relation(std::string_view spelling) {
  return spelling.find_first_of("=<>") != std::string_view::npos;
}

std::optional<syntax::Operator> binary_operator(std::string_view spelling) {
  for (auto code = static_cast<int>(syntax::Operator::add);
       code <= static_cast<int>(syntax::Operator::bit_xor); ++code) {
    const auto op = static_cast<syntax::Operator>(code);
    if (syntax::spelling(op) == spelling) return op;
  }
  return std::nullopt;
}

std::optional<Symbol> evaluate(Symbols& symbols, const Operation& operation, std::span<const Symbol> slots) {
  const std::optional<Symbol> left = instantiate(symbols, operation.left, slots);
  const std::optional<Symbol> right = instantiate(symbols, operation.right, slots);
  const std::optional<syntax::Operator> op = binary_operator(operation.spelling);
  if (!left || !right || !op) return std::nullopt;
  // A candidate that overflows is no fault of the input. Its result wraps, as it will in the grounder.
  const std::optional<syntax::Computed> result = syntax::compute(symbols, *op, *left, *right);
  return result ? std::optional(result->value) : std::nullopt;
}

std::string print_operation(const Symbols& symbols, const Operation& operation,
                            std::span<const std::string> slots) {
  const bool compares = is_relation(operation.spelling);
  const auto side = [&](Symbol pattern) {
    const std::string text = print_pattern(symbols, pattern, slots);
    return !compares && (operation_of(symbols, pattern) || text.starts_with('-')) ? '(' + text + ')' : text;
  };
  const std::string gap = compares ? " " : "";
  return side(operation.left) + gap + std::string(operation.spelling) + gap + side(operation.right);
}

}  // namespace

std::optional<Operation> operation_of(const Symbols& symbols, Symbol pattern) {
  if (!is_function(symbols, pattern, "binop", 3)) return std::nullopt;
  const std::span<const Symbol> parts = symbols.arguments(pattern);
  if (symbols.kind(parts[0]) != SymbolKind::string) return std::nullopt;
  return Operation{symbols.string_of(parts[0]), parts[1], parts[2]};
}

Symbol slot_symbol(Symbols& symbols, std::size_t index) {
  const Symbol number = symbols.number(static_cast<std::int32_t>(index));
  return symbols.function(symbols.name(slot_name), {&number, 1});
}

std::optional<std::size_t> slot_index(const Symbols& symbols, Symbol symbol) {
  if (!is_function(symbols, symbol, slot_name, 1)) return std::nullopt;
  return symbols.number_of(symbols.arguments(symbol)[0]);
}

Symbol flat_pattern(Symbols& symbols, syntax::Name name, std::size_t arity) {
  std::vector<Symbol> slots(arity);
  for (std::size_t i = 0; i < arity; ++i) slots[i] = slot_symbol(symbols, i);
  return symbols.function(name, slots);
}

Symbol substitute(Symbols& symbols, Symbol pattern, std::span<const Symbol> slots) {
  if (!is_compound(symbols, pattern)) return pattern;
  if (const auto slot = slot_index(symbols, pattern)) return slots[*slot];
  std::vector<Symbol> arguments;
  for (const Symbol part : symbols.arguments(pattern)) arguments.push_back(substitute(symbols, part, slots));
  return symbols.function(symbols.signature(pattern).name, arguments);
}

std::string print_pattern(const Symbols& symbols, Symbol pattern, std::span<const std::string> slots) {
  if (!is_compound(symbols, pattern)) return symbols.to_string(pattern);
  if (const auto slot = slot_index(symbols, pattern)) return slots[*slot];
  if (const auto operation = operation_of(symbols, pattern))
    return print_operation(symbols, *operation, slots);
  const syntax::Signature signature = symbols.signature(pattern);
  std::string text(symbols.text(signature.name));
  const bool is_single_tuple = signature.arity == 1 && (text.empty() || text == "-");
  char separator = '(';
  for (const Symbol part : symbols.arguments(pattern)) {
    text += separator + print_pattern(symbols, part, slots);
    separator = ',';
  }
  return text + (is_single_tuple ? ",)" : ")");
}

bool has_arithmetic(const Symbols& symbols, Symbol pattern) {
  return is_compound(symbols, pattern) &&
         (operation_of(symbols, pattern) || std::ranges::any_of(symbols.arguments(pattern), [&](Symbol part) {
            return has_arithmetic(symbols, part);
          }));
}

bool match(const Symbols& symbols, Symbol pattern, Symbol atom, std::span<Symbol> slots) {
  if (!is_compound(symbols, pattern)) return pattern == atom;
  if (const auto slot = slot_index(symbols, pattern)) {
    slots[*slot] = atom;
    return true;
  }
  return symbols.kind(atom) == SymbolKind::function &&
         symbols.signature(atom) == symbols.signature(pattern) &&
         std::ranges::equal(symbols.arguments(pattern), symbols.arguments(atom),
                            [&](Symbol part, Symbol value) { return match(symbols, part, value, slots); });
}

std::optional<Symbol> instantiate(Symbols& symbols, Symbol pattern, std::span<const Symbol> slots) {
  if (!is_compound(symbols, pattern)) return pattern;
  if (const auto slot = slot_index(symbols, pattern)) return slots[*slot];
  if (const auto operation = operation_of(symbols, pattern)) return evaluate(symbols, *operation, slots);
  std::vector<Symbol> arguments;
  arguments.reserve(symbols.arguments(pattern).size());
  for (const Symbol part : symbols.arguments(pattern)) {
    const std::optional<Symbol> value = instantiate(symbols, part, slots);
    if (!value) return std::nullopt;
    arguments.push_back(*value);
  }
  return symbols.function(symbols.signature(pattern).name, arguments);
}

bool comparison_holds(Symbols& symbols, Symbol pattern, std::span<const Symbol> slots) {
  const std::span<const Symbol> parts = symbols.arguments(pattern);
  const std::optional<Symbol> left = instantiate(symbols, parts[1], slots);
  const std::optional<Symbol> right = instantiate(symbols, parts[2], slots);
  if (!left || !right) return false;
  const std::string_view relation = symbols.string_of(parts[0]);
  if (relation == "!=") return *left != *right;
  if (*left == *right) return relation.ends_with('=');
  return relation.starts_with(symbols.compare(*left, *right) < 0 ? '<' : '>');
}

std::optional<std::size_t> assigned_slot(const Symbols& symbols, Symbol pattern) {
  const std::optional<Operation> operation = operation_of(symbols, pattern);
  if (!operation || operation->spelling != "=") return std::nullopt;
  const std::optional<std::size_t> left = slot_index(symbols, operation->left);
  return left ? left : slot_index(symbols, operation->right);
}

std::optional<Symbol> assigned_value(Symbols& symbols, Symbol pattern, std::span<const Symbol> slots) {
  const std::span<const Symbol> parts = symbols.arguments(pattern);
  return instantiate(symbols, slot_index(symbols, parts[1]) ? parts[2] : parts[1], slots);
}

}  // namespace surmise::task
