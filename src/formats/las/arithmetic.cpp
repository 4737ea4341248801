// Follows each operation down the one side that is not made of numbers.
#include "formats/las/arithmetic.hpp"

#include <algorithm>

#include "task/pattern.hpp"

namespace surmise::formats::las {
namespace {

class SlotFinder {
 public:
  SlotFinder(const syntax::Symbols& symbols, const task::Bias& bias, const task::Mode& mode)
      : symbols_(symbols), bias_(bias), mode_(mode) {}

  /// A bit for each slot that matching the pattern binds.
  std::uint32_t matched(syntax::Symbol pattern) const {
    if (task::operation_of(symbols_, pattern) || task::slot_index(symbols_, pattern)) return solved(pattern);
    if (symbols_.kind(pattern) != syntax::SymbolKind::function) return 0;
    std::uint32_t slots = 0;
    for (const syntax::Symbol part : symbols_.arguments(pattern)) slots |= matched(part);
    return slots;
  }

 private:
  std::uint32_t solved(syntax::Symbol pattern) const {
    if (const std::optional<std::size_t> slot = task::slot_index(symbols_, pattern))
      return std::uint32_t{1} << *slot;
    const std::optional<task::Operation> operation = task::operation_of(symbols_, pattern);
    if (!operation) return 0;
    const bool is_product = operation->spelling == "*";
    if (!is_product && operation->spelling != "+" && operation->spelling != "-") return 0;
    if (is_number(operation->right, is_product)) return solved(operation->left);
    return is_number(operation->left, is_product) ? solved(operation->right) : 0;
  }

  /// Whether the operand is a number in every literal of the mode.
  bool is_number(syntax::Symbol operand, bool other_than_zero) const {
    const auto suits = [&](syntax::Symbol value) {
      return symbols_.kind(value) == syntax::SymbolKind::number &&
             (!other_than_zero || symbols_.number_of(value) != 0);
    };
    const std::optional<std::size_t> index = task::slot_index(symbols_, operand);
    if (!index) return suits(operand);
    const task::Slot& slot = mode_.slots[*index];
    return slot.kind == task::SlotKind::constant &&
           std::ranges::all_of(bias_.type(slot.type).constants, suits);
  }

  const syntax::Symbols& symbols_;
  const task::Bias& bias_;
  const task::Mode& mode_;
};

}  // namespace

void mark_computed_slots(const syntax::Symbols& symbols, task::Bias& bias) {
  for (task::Mode& mode : bias.bodies) {
    if (mode.kind != task::ModeKind::atom || mode.part == task::Part::element ||
        !task::has_arithmetic(symbols, mode.pattern))
      continue;
    mode.computed_slots = ~SlotFinder(symbols, bias, mode).matched(mode.pattern) &
                          ((std::uint32_t{1} << mode.slots.size()) - 1);
  }
}

}  // namespace surmise::formats::las
