// Building, unifying and comparing terms, and raising errors.
#include "prolog/heap.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace surmise::prolog {
namespace {

template <class T>
int order_of(const T& left, const T& right) {
  return left < right ? -1 : right < left ? 1 : 0;
}

/// Of two equal values, the float comes first, and -0.0 before 0.0.
int compare_numbers(Number left, Number right) {
  if (const int order = compare_values(left, right)) return order;
  if (left.is_real != right.is_real) return left.is_real ? -1 : 1;
  return std::isnan(left.real) ? 0 : order_of(std::signbit(right.real), std::signbit(left.real));
}

int compare_names(const Symbols& symbols, Name left, Name right) {
  if (left == right) return 0;
  const std::string_view first = symbols.text(left);
  const std::string_view second = symbols.text(right);
  if (first == nil_name || second == nil_name) return first == nil_name ? -1 : 1;
  const auto is_plain = [](std::string_view name) { return !name.empty() && name.front() != '\''; };
  if (is_plain(first) && is_plain(second)) return first.compare(second);
  return text_of(symbols, left).compare(text_of(symbols, right));
}

}  // namespace

int compare_values(Number left, Number right) {
  if (!left.is_real && !right.is_real) return order_of(left.integer, right.integer);
  if (std::isnan(left.real) || std::isnan(right.real))
    return order_of(std::isnan(right.real), std::isnan(left.real));
  return order_of(left.as_real(), right.as_real());
}

Heap::Heap(Symbols& symbols, const base::Budget& budget)
    : symbols(symbols),
      meter(budget),
      cons(Signature{symbols.name(cons_name), 2}),
      nil(symbols.function(symbols.name(nil_name))),
      cells_(budget),
      trail_(budget),
      pending_(budget),
      scratch_(budget),
      builder_(symbols) {}

void Heap::clear() {
  cells_.truncate(0);
  trail_.truncate(0);
  boundary_ = 0;
}

Cell Heap::box(Tag tag, std::uint64_t bits) {
  const std::uint32_t at = allocate(2);
  cells_[at] = Cell(Tag::number, 0);
  cells_[at + 1] = Cell::raw(bits);
  return {tag, at + 1};
}

Cell Heap::number(Number value) {
  return value.is_real ? box(Tag::real, std::bit_cast<std::uint64_t>(value.real)) : integer(value.integer);
}

Cell Heap::compound(Name name, std::span<const Cell> arguments) {
  if (arguments.empty()) return Cell(symbols.function(name));
  const std::uint32_t at = allocate(1 + arguments.size());
  cells_[at] = Cell(Signature{name, static_cast<std::uint32_t>(arguments.size())});
  std::ranges::copy(arguments, &cells_[at + 1]);
  return {Tag::structure, at};
}

Cell Heap::compound(std::string_view name, std::initializer_list<Cell> arguments) {
  return compound(functor(symbols, name, static_cast<std::uint32_t>(arguments.size())).name,
                  std::span(arguments.begin(), arguments.size()));
}

Cell Heap::list(std::span<const Cell> elements, Cell tail) {
  meter.charge(std::ssize(elements));
  const std::size_t first = allocate(3 * elements.size());
  for (std::size_t i = elements.size(); i-- > 0;) {
    Cell* const pair = &cells_[first + 3 * i];
    pair[0] = cons;
    pair[1] = elements[i];
    pair[2] = tail;
    tail = Cell(Tag::structure, first + 3 * i);
  }
  return tail;
}

/// The first pair ends on top.
void Heap::push_argument_pairs(Cell left, Cell right, std::uint32_t arity) {
  meter.charge(1 + arity / 4);
  for (std::uint32_t i = arity; i-- > 0;) {
    pending_.push(argument(right, i));
    pending_.push(argument(left, i));
  }
}

[[gnu::noinline]] bool Heap::unify_parts(Cell left, Cell right) {
  for (pending_.truncate(0);; left = deref(pending_.pop()), right = deref(pending_.pop())) {
    if (left == right) {
      // There is nothing to do.
    } else if (left.is(Tag::reference) || right.is(Tag::reference)) {
      bind_either(left, right);
    } else if (left.is(Tag::structure) || right.is(Tag::structure)) {
      if (key(left) != key(right)) return false;
      push_argument_pairs(left, right, key(left).arity());
    } else if ((left.is(Tag::symbol) && right.is(Tag::symbol)) || compare_roots(left, right) != 0) {
      return false;
    }
    if (pending_.empty()) return true;
  }
}

bool Heap::unifiable(Cell left, Cell right) {
  const std::uint32_t boundary = boundary_;
  const Mark before = mark();
  protect(before);
  const bool unifies = unify(left, right);
  undo(before);
  boundary_ = boundary;
  return unifies;
}

int Heap::compare_roots(Cell left, Cell right) const {
  std::int64_t first = 0;
  std::int64_t second = 0;
  if (get_integer(left, first) && get_integer(right, second)) return order_of(first, second);
  const TermView one = view(left);
  const TermView other = view(right);
  const auto rank = [](Type type) { return type == Type::real ? Type::integer : type; };
  const Type type = rank(one.type());
  if (const int order = order_of(type, rank(other.type()))) return order;
  if (type == Type::variable) return order_of(left.index(), right.index());
  if (type == Type::integer) return compare_numbers(one.number(), other.number());
  if (type == Type::string)
    return symbols.string_of(left.symbol()).compare(symbols.string_of(right.symbol()));
  if (const int order = order_of(one.functor().arity, other.functor().arity)) return order;
  return compare_names(symbols, one.functor().name, other.functor().name);
}

int Heap::compare(Cell left, Cell right) {
  for (pending_.truncate(0);; left = pending_.pop(), right = pending_.pop()) {
    if (left != right) {
      const std::uint32_t count = arity(left);
      if (count > 0 && key(left) == key(right)) {
        push_argument_pairs(left, right, count);
      } else if (const int order = compare_roots(left, right)) {
        return order;
      }
    }
    if (pending_.empty()) return 0;
  }
}

void Heap::raise(Cell formal) {
  throw Thrown{compound("error", {formal, variable()})};
}

void Heap::instantiation_error() {
  raise(atom("instantiation_error"));
}

void Heap::type_error(std::string_view type, Cell culprit) {
  if (culprit.is(Tag::reference)) instantiation_error();
  raise(compound("type_error", {type == nil_name ? nil : atom(type), culprit}));
}

void Heap::domain_error(std::string_view domain, Cell culprit) {
  raise(compound("domain_error", {atom(domain), culprit}));
}

std::int64_t Heap::need_integer(Cell cell) {
  const std::optional<Number> value = number_of(cell);
  if (!value || value->is_real) type_error("integer", cell);
  return value->integer;
}

std::int64_t Heap::need_natural(Cell cell) {
  const std::int64_t value = need_integer(cell);
  if (value < 0) domain_error("not_less_than_zero", cell);
  return value;
}

std::vector<Cell> Heap::need_list(Cell list) {
  // The elements are gathered on a stack of the budget's, since the list may be cyclic.
  pending_.truncate(0);
  Cell rest = list;
  for (; is_cons(rest); rest = argument(rest, 1)) {
    meter.charge();
    pending_.push(argument(rest, 0));
  }
  if (rest != nil) type_error("list", rest.is(Tag::reference) ? rest : list);
  return {pending_.data(), pending_.data() + pending_.size()};
}

}  // namespace surmise::prolog
