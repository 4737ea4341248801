// What each instruction of code.hpp does.
#include <array>
#include <bit>
#include <cmath>
#include <optional>

#include "prolog/engine.hpp"

namespace surmise::prolog {

inline Cell Engine::build_structure(const Instruction* instruction, Cell* slots) {
  const std::uint32_t arity = instruction->cell.arity();
  const std::uint32_t first = heap_.allocate(1 + std::size_t{arity});
  Cell* const cells = &heap_[first];
  cells[0] = instruction->cell;
  for (std::uint32_t i = 1; i <= arity; ++i) {
    const Instruction& part = instruction[i];
    const Cell fresh(Tag::reference, first + i);
    if (part.op == Op::part_value) {
      cells[i] = slots[part.b];
    } else if (part.op == Op::part_symbol) {
      cells[i] = part.cell;
    } else {
      cells[i] = fresh;
      if (part.op == Op::part_variable) slots[part.b] = fresh;
      if (part.op == Op::part_register) registers_[part.a] = fresh;
    }
  }
  return {Tag::structure, first};
}

/// The parts are cells or symbols. Unification does not grow the heap, so they stay where they are.
template <class Part>
bool Engine::match_parts(const Instruction* instruction, const Part* parts, Cell* slots) {
  const std::uint32_t arity = instruction->cell.arity();
  for (std::uint32_t i = 0; i < arity; ++i) {
    const Instruction& part = instruction[i + 1];
    const Cell value(parts[i]);
    if (part.op == Op::part_variable) {
      slots[part.b] = value;
    } else if (part.op == Op::part_register) {
      registers_[part.a] = value;
    } else if (part.op != Op::part_anonymous) {
      if (!heap_.unify(part.op == Op::part_value ? slots[part.b] : part.cell, value)) return false;
    }
  }
  return true;
}

[[gnu::always_inline, gnu::flatten]] inline bool Engine::get_structure(const Instruction* instruction,
                                                                       Cell* slots) {
  const Cell term = heap_.deref(registers_[instruction->a]);
  if (term.is(Tag::reference)) {
    heap_.bind(term, build_structure(instruction, slots));
    return true;
  }
  if (heap_.key(term) != instruction->cell) return false;
  if (term.is(Tag::structure)) return match_parts(instruction, &heap_[term.index() + 1], slots);
  return match_parts(instruction, heap_.symbols.arguments(term.symbol()).data(), slots);
}

const Instruction* Engine::calculate(const Instruction* instruction, Cell* slots) {
  const Instruction* const last = instruction + instruction->b;
  std::array<std::int64_t, longest_expression> stack;
  std::int64_t* top = stack.data();
  for (const Instruction* step = instruction + 1; step != last; ++step) {
    bool is_done = true;
    if (step->op == Op::push_slot) {
      is_done = heap_.get_integer(heap_.deref(slots[step->b]), *top++);
    } else if (step->op == Op::apply) {
      --top;
      is_done = apply_quickly(static_cast<Function>(step->a), top[-1], top[0], top[-1]);
    } else {
      *top++ = static_cast<std::int64_t>(step->cell.bits());
      is_done = step->op == Op::push_integer;
    }
    if (!is_done) return calculate_with_reals(instruction, slots);
  }
  if (last->op == Op::test)
    return conclude_test(instruction, is_among(static_cast<Orders>(last->a), top[-2], top[-1]));
  return conclude_assignment(instruction, slots, heap_.integer(top[-1]));
}

const Instruction* Engine::calculate_with_reals(const Instruction* instruction, Cell* slots) {
  const Instruction* const last = instruction + instruction->b;
  Number* top = operands_.data();
  for (const Instruction* step = instruction + 1; step != last; ++step) {
    if (step->op == Op::push_slot) {
      const std::optional<Number> number = heap_.number_of(heap_.deref(slots[step->b]));
      if (!number || !std::isfinite(number->real)) return last + 1;
      *top++ = *number;
    } else if (step->op == Op::apply) {
      --top;
      if (!apply_quickly(static_cast<Function>(step->a), top[-1], top[0])) return last + 1;
    } else {
      *top++ = step->op == Op::push_real ? Number::of(std::bit_cast<double>(step->cell))
                                         : Number::of(std::bit_cast<std::int64_t>(step->cell));
    }
  }
  if (last->op != Op::test) return conclude_assignment(instruction, slots, heap_.number(top[-1]));
  return conclude_test(instruction,
                       is_among(static_cast<Orders>(last->a), compare_values(top[-2], top[-1]), 0));
}

inline const Instruction* Engine::conclude_test(const Instruction* instruction, bool holds) {
  heap_.meter.charge();
  if (holds) return instruction + instruction->a;
  const Instruction* const test = instruction + instruction->b;
  return test->b != 0 ? test + 1 + test[1].a : nullptr;
}

inline const Instruction* Engine::conclude_assignment(const Instruction* instruction, Cell* slots,
                                                      Cell value) {
  heap_.meter.charge();
  const Instruction& last = instruction[instruction->b];
  if (last.op == Op::set_slot) {
    slots[last.b] = value;
  } else if (!heap_.unify(slots[last.b], value)) {
    return nullptr;
  }
  return instruction + instruction->a;
}

const Instruction* Engine::execute(const Instruction* next) {
  Cell* slots = slots_of(frame_);
  while (true) {
    const Instruction& now = *next++;
    // A case that stays in the frame continues the loop. One that may leave it breaks.
    switch (now.op) {
      case Op::get_variable:
        slots[now.b] = registers_[now.a];
        continue;
      case Op::get_value:
        if (!heap_.unify(slots[now.b], registers_[now.a])) return nullptr;
        continue;
      case Op::get_symbol:
        if (!heap_.unify(registers_[now.a], now.cell)) return nullptr;
        continue;
      case Op::get_structure:
        if (!get_structure(&now, slots)) return nullptr;
        next += now.cell.arity();
        continue;
      case Op::put_variable:
        registers_[now.a] = slots[now.b] = heap_.variable();
        continue;
      case Op::put_anonymous:
        registers_[now.a] = heap_.variable();
        continue;
      case Op::put_value:
        registers_[now.a] = slots[now.b];
        continue;
      case Op::put_symbol:
        registers_[now.a] = now.cell;
        continue;
      case Op::put_structure:
        registers_[now.a] = build_structure(&now, slots);
        next += now.cell.arity();
        continue;
      case Op::cut:
        if (!commit(frames_[frame_].barrier)) return nullptr;
        continue;
      case Op::jump:
        next = &now + now.a;
        continue;
      case Op::condition:
        slots[now.b] = Cell::raw(choices_.size());
        [[fallthrough]];
      case Op::branch:
        continuation_ = {&now + now.a, frame_};
        push_choice(now.op == Op::branch ? Choice::Kind::branch : Choice::Kind::condition, {});
        continue;
      case Op::commit:
      case Op::local_cut:
        if (!commit(static_cast<std::uint32_t>(slots[now.b].bits()) + (now.op == Op::commit ? 0 : 1)))
          return nullptr;
        continue;
      case Op::soft_commit:
        if (has_delayed() && !wake()) return nullptr;
        choices_[slots[now.b].bits()].kind = Choice::Kind::spent;
        continue;
      case Op::arithmetic:
        next = calculate(&now, slots);
        if (next == nullptr) return nullptr;
        continue;
      case Op::call:
      case Op::last_call:
        continuation_ = now.op == Op::call ? Continuation{next, frame_} : frames_[frame_].parent;
        origin_ = frames_[frame_].origin;
        next = call(*definitions_[now.a]);
        break;
      case Op::proceed:
        continuation_ = frames_[frame_].parent;
        next = proceed();
        break;
      case Op::inherited:
        next = try_clauses(*std::bit_cast<const Predicate*>(static_cast<std::uintptr_t>(now.cell.bits())),
                           frames_[frame_].barrier);
        break;
      case Op::answer:
        return !has_delayed() || settle(0, true) ? &now : nullptr;
      case Op::table_answer:
        add_table_answer();
        return nullptr;
      default:
        return nullptr;
    }
    if (next == nullptr) return nullptr;
    slots = slots_of(frame_);
  }
}

}  // namespace surmise::prolog
