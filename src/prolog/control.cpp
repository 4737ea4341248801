// The built-in predicates that need the machine's state, the constraints that wait, and exceptions.
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "prolog/constraints.hpp"
#include "prolog/engine.hpp"
#include "prolog/writer.hpp"

namespace surmise::prolog {

const Predicate& Engine::resolve(Signature signature) const {
  if (const Predicate* predicate = top_->resolve(signature)) return *predicate;
  throw Refusal{Ending::undefined,
                fmt::format("{} is neither defined nor supported", indicator(heap_.symbols, signature))};
}

const Predicate& Engine::unpack_goal(std::uint32_t arity) {
  const Cell goal = registers_[0];
  if (!heap_.view(goal).is_callable()) heap_.type_error("callable", goal);
  const Signature given = heap_.key(goal).functor();
  Signature signature{given.name, given.arity + arity - 1};
  if (signature.arity == 2 && given.arity < 2 && heap_.symbols.text(given.name) == "','")
    signature.name = Name{};
  const Predicate& predicate = resolve(signature);
  const auto extra = registers_.begin() + 1;
  if (given.arity == 0) {
    std::copy(extra, extra + arity - 1, registers_.begin());
  } else if (given.arity > 1) {
    std::copy_backward(extra, extra + arity - 1, registers_.begin() + signature.arity);
  }
  for (std::uint32_t i = 0; i < given.arity; ++i) registers_[i] = heap_.argument(goal, i);
  return predicate;
}

bool Engine::run_control(const Predicate& predicate) {
  const Cell first = registers_[0];
  switch (predicate.control) {
    case Control::evaluate:
      return heap_.unify(first, heap_.number(calculator_.evaluate(registers_[1])));
    case Control::compare:
      return calculator_.compare(predicate.orders, first, registers_[1]);
    case Control::between:
      return between();
    case Control::count_choices:
      return heap_.unify(first, heap_.integer(choices_.size()));
    case Control::cut_to: {
      // In a resumed consumer the count is out of date, and must not cut the tabling's own choices.
      std::uint32_t kept = choices_.size();
      for (const std::int64_t wanted = heap_.need_integer(first); kept > wanted; --kept) {
        const Choice::Kind kind = choices_[kept - 1].kind;
        if (kind == Choice::Kind::generator || kind == Choice::Kind::consumer) break;
      }
      return commit(kept);
    }
    case Control::enter_catch:
      push_choice(Choice::Kind::catcher, {registers_.data(), 3}).number = bags_.size();
      return true;
    case Control::exit_catch:
      if (choices_.back().kind == Choice::Kind::catcher && saved_[choices_.back().first_saved] == first)
        pop_choice();
      return heap_.unify(first, heap_.nil);
    case Control::open_bag:
      bags_.push(bag_items_.size());
      return true;
    case Control::collect:
      if (has_delayed() && !settle(static_cast<std::uint32_t>(heap_.need_integer(registers_[1])), false))
        return false;
      bag_items_.push(heap_.store(first, bag_pool_));
      return true;
    case Control::close_bag:
      return close_bag();
    default:
      running_ = nullptr;
      delayed_ = heap_.list(std::array{first}, delayed_);
      return wake();
  }
}

bool Engine::between() {
  const std::int64_t low = heap_.need_integer(registers_[0]);
  const TermView limit = heap_.view(registers_[1]);
  const std::int64_t high =
      limit.is("inf", 0) || limit.is("infinite", 0) ? INT64_MAX : heap_.need_integer(registers_[1]);
  const Cell value = registers_[2];
  if (!value.is(Tag::reference)) return heap_.need_integer(value) >= low && heap_.need_integer(value) <= high;
  if (low < high) push_choice(Choice::Kind::between, std::array{value}).range = {low + 1, high};
  return low <= high && heap_.unify(value, heap_.integer(low));
}

bool Engine::close_bag() {
  const std::uint32_t first = bags_.pop();
  std::vector<Cell> items;
  items.reserve(bag_items_.size() - first);
  for (std::uint32_t i = first; i < bag_items_.size(); ++i)
    items.push_back(heap_.load(bag_items_[i], bag_pool_));
  if (!items.empty()) bag_pool_.truncate(bag_items_[first].begin);
  bag_items_.truncate(first);
  return heap_.unify(registers_[0], heap_.list(items, registers_[1]));
}

// An open constraint is tried again before each call, cut and answer. Those are the only points at which a
// goal could show that it had gone on with bindings that the constraint forbids.
bool Engine::wake() {
  for (bool has_changed = true; has_changed && has_delayed();) {
    std::vector<Cell> open;
    has_changed = false;
    for (Cell rest = delayed_; rest != heap_.nil; rest = heap_.argument(rest, 1)) {
      heap_.meter.charge();
      const Verdict verdict = decide(heap_.argument(rest, 0), heap_, calculator_);
      if (verdict == Verdict::fails) return false;
      if (verdict == Verdict::open) open.push_back(heap_.argument(rest, 0));
      has_changed |= verdict == Verdict::holds;
    }
    if (has_changed) delayed_ = heap_.list(open, heap_.nil);
  }
  return true;
}

bool Engine::settle(std::uint32_t choice, bool allow_dif) {
  if (!wake()) return false;
  for (Cell rest = delayed_; rest != heap_.nil; rest = heap_.argument(rest, 1)) {
    const Cell constraint = heap_.argument(rest, 0);
    const std::uint32_t arity = heap_.arity(constraint);
    const bool is_dif = arity == 2;
    if (constraint.index() < choices_[choice].mark.cells || (allow_dif && is_dif)) continue;
    running_ = nullptr;
    throw Refusal{Ending::unbound, fmt::format("the constraint between {} and {} is left with unknowns",
                                               show(heap_.argument(constraint, arity - 2)),
                                               show(heap_.argument(constraint, arity - 1)))};
  }
  return true;
}

/// A catcher outlives its goal if that leaves choices. Its first register is bound for as long as it does.
bool Engine::is_catching(const Choice& choice) const {
  return choice.kind == Choice::Kind::catcher && heap_.deref(saved_[choice.first_saved]).is(Tag::reference);
}

void Engine::escape(Cell ball) {
  const TermView whole = heap_.view(ball);
  const bool is_error = whole.is("error", 2);
  const Cell formal = is_error ? whole.argument(0).cell() : ball;
  const bool is_unbound = heap_.view(formal).is("instantiation_error", 0);
  const auto message = [&] { return fmt::format("{} raises {}", show_running_goal(), show(formal)); };
  if (is_unbound || !is_error || failed_calls_ == nullptr) {
    throw Refusal{is_unbound ? Ending::unbound : Ending::error, message()};
  }
  if (failed_calls_->errors++ == 0) {
    failed_calls_->message = message();
    failed_calls_->location = location();
  }
  running_ = nullptr;
}

const Instruction* Engine::unwind(Cell ball) {
  std::uint32_t position = choices_.size() - 1;
  // As in SWI-Prolog, a catcher must match under the bindings at the time of the throw.
  const auto takes_ball = [&](const Choice& choice) {
    return is_catching(choice) && heap_.unifiable(saved_[choice.first_saved + 2], ball);
  };
  while (position > 0 && !takes_ball(choices_[position])) --position;
  heap_.meter.tick(choices_.size() - position);
  if (position == 0) {
    escape(ball);
    return nullptr;
  }
  for (std::uint32_t at = choices_.size() - 1; at > position; --at) {
    if (choices_[at].kind == Choice::Kind::generator) tables_.close(choices_[at].number, false);
  }
  running_ = nullptr;
  const Image image = heap_.store(ball, bag_pool_);
  cut(position + 1);
  restore();
  const Cell copy = heap_.load(image, bag_pool_);
  bag_pool_.truncate(image.begin);
  if (const std::uint32_t bags = choices_.back().number; bags < bags_.size()) {
    if (bags_[bags] < bag_items_.size()) bag_pool_.truncate(bag_items_[bags_[bags]].begin);
    bag_items_.truncate(bags_[bags]);
    bags_.truncate(bags);
  }
  pop_choice();
  heap_.bind(registers_[1], heap_.list(std::array{copy}, heap_.nil));
  return proceed();
}

std::string Engine::show(Cell term) const {
  constexpr std::size_t longest = 100;
  return to_string(heap_.view(term), {.operators = &top_->operators(), .most_bytes = longest});
}

std::string Engine::show_running_goal() {
  const Signature signature = running_ != nullptr ? running_->signature : Signature{};
  const std::string_view name = heap_.symbols.text(signature.name);
  if (name.empty() || name == "throw" || name.starts_with("'$")) return "a goal";
  return show(heap_.compound(signature.name, std::span(registers_.data(), signature.arity)));
}

}  // namespace surmise::prolog
