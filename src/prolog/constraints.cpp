#include "prolog/constraints.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <utility>
#include <vector>

namespace surmise::prolog {
namespace {

/// Raises clpfd's error unless the term is one of its expressions.
void check_expression(Cell expression, Heap& heap) {
  constexpr std::array binary = {"+", "-", "*", "//", "div", "mod", "rem", "^", "min", "max"};
  for (std::vector<Cell> pending{expression}; !pending.empty();) {
    heap.meter.charge();
    const TermView term = heap.view(pending.back());
    pending.pop_back();
    if (term.is_variable() || term.type() == Type::integer) continue;
    if (!term.is("-", 1) && !term.is("abs", 1) &&
        std::ranges::none_of(binary, [&](const char* name) { return term.is(name, 2); })) {
      heap.domain_error("clpfd_expression", term.cell());
    }
    for (std::uint32_t i = term.functor().arity; i-- > 0;) pending.push_back(term.argument(i).cell());
  }
}

/// Whether the expression is linear in its unknowns, by its form.
bool is_linear(Cell expression, Heap& heap) {
  for (std::vector<Cell> pending{expression}; !pending.empty();) {
    const TermView term = heap.view(pending.back());
    pending.pop_back();
    if (term.is_variable() || heap.is_ground(term.cell())) continue;
    const bool is_multiple = term.is("*", 2) && (heap.is_ground(term.argument(0).cell()) ||
                                                 heap.is_ground(term.argument(1).cell()));
    if (!is_multiple && !term.is("+", 2) && !term.is("-", 2) && !term.is("-", 1)) return false;
    for (std::uint32_t i = 0; i < term.functor().arity; ++i) pending.push_back(term.argument(i).cell());
  }
  return true;
}

/// In clpfd, an expression without a value, such as a division by zero, makes its constraint false.
std::optional<std::int64_t> value_of(Cell expression, Calculator& calculator) {
  try {
    return calculator.evaluate(expression).integer;
  } catch (const Thrown&) {
    return std::nullopt;
  }
}

Verdict verdict_of(bool holds) {
  return holds ? Verdict::holds : Verdict::fails;
}

}  // namespace

Verdict decide(Cell constraint, Heap& heap, Calculator& calculator) {
  const std::uint32_t arity = heap.arity(constraint);
  const Cell left = heap.argument(constraint, arity - 2);
  const Cell right = heap.argument(constraint, arity - 1);
  if (const bool is_dif = arity == 2; is_dif) {
    if (!heap.unifiable(left, right)) return Verdict::holds;
    return heap.compare(left, right) == 0 ? Verdict::fails : Verdict::open;
  }
  check_expression(left, heap);
  check_expression(right, heap);
  const auto orders = static_cast<Orders>(heap.need_integer(heap.argument(constraint, 0)));
  const std::vector<Cell> unknowns = heap.variables_of(constraint);
  if (unknowns.empty()) {
    const std::optional<std::int64_t> first = value_of(left, calculator);
    const std::optional<std::int64_t> second = value_of(right, calculator);
    return verdict_of(first && second && is_among(orders, *first, *second));
  }
  if (unknowns.size() > 1 || orders != if_equal || !is_linear(left, heap) || !is_linear(right, heap)) {
    return Verdict::open;
  }
  // The difference of the sides is a line, which two of its points give.
  const Cell unknown = unknowns.front();
  const Cell difference = heap.compound("-", {left, right});
  const auto value_at = [&](std::int64_t point) {
    heap[unknown.index()] = heap.integer(point);
    const std::optional<std::int64_t> value = value_of(difference, calculator);
    heap[unknown.index()] = unknown;
    return value;
  };
  const std::optional<std::int64_t> at_zero = value_at(0);
  const std::optional<std::int64_t> at_one = value_at(1);
  if (!at_zero || !at_one) return Verdict::fails;
  std::int64_t fall = 0;
  if (__builtin_sub_overflow(*at_zero, *at_one, &fall) || *at_zero == INT64_MIN) refuse_overflow();
  if (fall == 0) return verdict_of(*at_zero == 0);
  if (*at_zero % fall != 0) return Verdict::fails;
  heap.bind(unknown, heap.integer(*at_zero / fall));
  return Verdict::holds;
}

}  // namespace surmise::prolog
