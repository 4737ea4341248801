// Both tests bound a magnitude from above, and so may give up a task that would have been safe.
#include "learn/compile/limits.hpp"

#include <algorithm>
#include <cmath>

#include "learn/compile/abducibles.hpp"
#include "task/modes.hpp"
#include "task/options.hpp"
#include "task/pattern.hpp"

namespace surmise::learn::compile {
namespace {

double magnitude_of(const syntax::Symbols& symbols, syntax::Symbol value) {
  return symbols.kind(value) == syntax::SymbolKind::number
             ? std::abs(static_cast<double>(symbols.number_of(value)))
             : 0;
}

/// A bound on every number that comes up in evaluating a pattern whose slots are at most `slot`.
double greatest_magnitude(const syntax::Symbols& symbols, syntax::Symbol pattern, double slot) {
  if (task::slot_index(symbols, pattern)) return slot;
  if (symbols.kind(pattern) != syntax::SymbolKind::function) return magnitude_of(symbols, pattern);
  const std::span<const syntax::Symbol> parts = symbols.arguments(pattern);
  double greatest = 0;
  for (const syntax::Symbol part : parts)
    greatest = std::max(greatest, greatest_magnitude(symbols, part, slot));
  if (parts.size() != 3 || symbols.kind(parts[0]) != syntax::SymbolKind::string) return greatest;

  const double left = greatest_magnitude(symbols, parts[1], slot);
  const double right = greatest_magnitude(symbols, parts[2], slot);
  const std::string_view operation = symbols.string_of(parts[0]);
  if (operation == "*") return std::max(greatest, left * right);
  if (operation == "**") return std::max(greatest, std::pow(left, right));
  return operation == "=" ? greatest : left + right;
}

/// The grounder solves a side for its variable only if the other operands are constants.
bool has_constant_operand(const syntax::Symbols& symbols, const task::Mode& mode, syntax::Symbol pattern) {
  if (const std::optional<std::size_t> slot = task::slot_index(symbols, pattern)) {
    return mode.slots[*slot].kind == task::SlotKind::constant;
  }
  if (symbols.kind(pattern) != syntax::SymbolKind::function)
    return symbols.kind(pattern) == syntax::SymbolKind::number;
  return std::ranges::any_of(symbols.arguments(pattern),
                             [&](syntax::Symbol part) { return has_constant_operand(symbols, mode, part); });
}

bool may_be_solved(const syntax::Symbols& symbols, const task::Mode& mode) {
  if (mode.kind != task::ModeKind::comparison) return false;
  const std::span<const syntax::Symbol> parts = symbols.arguments(mode.pattern);
  return symbols.string_of(parts[0]) == "=" &&
         std::ranges::any_of(parts.subspan(1), [&](syntax::Symbol side) {
           return task::has_arithmetic(symbols, side) && has_constant_operand(symbols, mode, side);
         });
}

}  // namespace

bool is_beyond_tables(const task::Task& task) {
  const task::Bias& bias = task.bias;
  return bias.has_heads(task::ModeKind::choice) || bias.has_heads(task::ModeKind::weak) ||
         !task.orderings.empty() || bias.final_cost || task::has_computed_atoms(*task.symbols, bias);
}

bool has_huge_costs(const task::Bias& bias) {
  // The refinement operator stops at a thousand literals. Inspire's limits allow 32, which pay fewer than two
  // thousand of its terms.
  constexpr Score huge = Score{1} << 20;
  const auto is_huge = [](const task::Mode& mode) { return std::max(mode.cost, mode.negative_cost) >= huge; };
  const auto is_huge_setting = [&](const task::Option& option) {
    return option.name.starts_with("cost_") && option.value(bias.settings) >= static_cast<double>(huge) / 2;
  };
  return std::ranges::any_of(task::options(), is_huge_setting) || std::ranges::any_of(bias.heads, is_huge) ||
         std::ranges::any_of(bias.bodies, is_huge);
}

bool equation_may_overflow(const task::Task& task, const ValueLister& list_values) {
  const syntax::Symbols& symbols = *task.symbols;
  const task::Bias& bias = task.bias;
  if (std::ranges::none_of(bias.bodies, [&](const task::Mode& mode) { return may_be_solved(symbols, mode); }))
    return false;

  double slot = 0;
  list_values([&](syntax::Symbol value) { slot = std::max(slot, magnitude_of(symbols, value)); });
  for (const task::Type& type : bias.types) {
    for (const syntax::Symbol constant : type.constants)
      slot = std::max(slot, magnitude_of(symbols, constant));
  }
  // Without guards, each further variable can take a value that an equation has computed from the others.
  const int chained = computes_values(task) ? std::max(bias.max_variables - 1, 1) : 1;
  for (int round = 0; round < chained; ++round) {
    const double before = slot;
    for (const task::Mode& mode : bias.bodies) {
      const bool counts = round + 1 < chained ? task::assigned_slot(symbols, mode.pattern).has_value()
                                              : may_be_solved(symbols, mode);
      if (counts) slot = std::max(slot, greatest_magnitude(symbols, mode.pattern, before));
    }
  }
  return slot > INT32_MAX;
}

}  // namespace surmise::learn::compile
