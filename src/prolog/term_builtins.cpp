// Type tests, comparison, the parts of terms, counting and sorting.
#include <algorithm>
#include <array>
#include <string>
#include <utility>
#include <vector>

#include "prolog/arithmetic.hpp"
#include "prolog/builtins.hpp"
#include "prolog/goals.hpp"
#include "prolog/heap.hpp"

namespace surmise::prolog {
namespace {

/// The arity of a functor has 29 bits.
constexpr std::int64_t most_arguments = 1 << 28;

template <Type... types>
bool has_type(Heap& heap, const Cell* arguments) {
  const Type type = heap.type(arguments[0]);
  return ((type == types) || ...);
}

template <Orders orders>
bool is_ordered(Heap& heap, const Cell* arguments) {
  return is_among(orders, heap.compare(arguments[0], arguments[1]), 0);
}

/// In SWI-Prolog, `[]` is atomic but no atom.
bool is_atom(Heap& heap, Cell cell) {
  return heap.type(cell) == Type::atom && cell != heap.nil;
}

/// The number of list cells at the start of a term, and what follows them.
std::pair<std::int64_t, Cell> skip_list(Heap& heap, Cell list) {
  std::int64_t length = 0;
  for (; heap.is_cons(list); list = heap.argument(list, 1)) {
    // Passing a cell takes a small part of the time of a call.
    if (++length % 8 == 0) heap.meter.charge();
  }
  return {length, list};
}

bool compare_terms(Heap& heap, const Cell* arguments) {
  if (!arguments[0].is(Tag::reference)) {
    const TermView given = heap.view(arguments[0]);
    if (given.type() != Type::atom) heap.type_error("atom", arguments[0]);
    if (!given.is("<", 0) && !given.is("=", 0) && !given.is(">", 0)) heap.domain_error("order", arguments[0]);
  }
  const int order = heap.compare(arguments[1], arguments[2]);
  return heap.unify(arguments[0], heap.atom(order < 0 ? "<" : order == 0 ? "=" : ">"));
}

bool are_variants(Heap& heap, const Cell* arguments) {
  const Cell left = heap.copy(arguments[0]);
  const Cell right = heap.copy(arguments[1]);
  const std::vector<Cell> first = heap.variables_of(left);
  const std::vector<Cell> second = heap.variables_of(right);
  if (first.size() != second.size()) return false;
  for (std::size_t i = 0; i < first.size(); ++i) heap.unify(first[i], second[i]);
  return heap.compare(heap.deref(left), heap.deref(right)) == 0;
}

Cell name_of_term(Heap& heap, Cell term) {
  if (heap.arity(term) == 0) return term;
  const Name name = heap.key(term).functor().name;
  return name == Name{} ? heap.atom(",") : heap.compound(name, {});
}

Name name_for_compound(Heap& heap, Cell name, std::size_t arity) {
  if (heap.type(name) != Type::atom) heap.type_error(heap.arity(name) > 0 ? "atomic" : "atom", name);
  return arity == 2 && heap.view(name).is(",", 0) ? Name{} : heap.key(name).functor().name;
}

bool term_functor(Heap& heap, const Cell* arguments) {
  if (!arguments[0].is(Tag::reference)) {
    return heap.unify(arguments[1], name_of_term(heap, arguments[0])) &&
           heap.unify(arguments[2], heap.integer(heap.arity(arguments[0])));
  }
  if (arguments[1].is(Tag::reference) || heap.arity(arguments[1]) > 0)
    heap.type_error("atomic", arguments[1]);
  const std::int64_t arity = heap.need_integer(arguments[2]);
  if (arity < 0) heap.domain_error("not_less_than_zero", arguments[2]);
  if (arity == 0) return heap.unify(arguments[0], arguments[1]);
  const Name name = name_for_compound(heap, arguments[1], arity);
  if (arity > most_arguments) throw Refusal{Ending::unsupported, "needs a term with too many arguments"};
  heap.meter.charge(arity);
  const std::uint32_t first = heap.allocate(1 + arity);
  heap[first] = Cell(Signature{name, static_cast<std::uint32_t>(arity)});
  for (std::uint32_t at = first + 1; at <= first + arity; ++at) heap[at] = Cell(Tag::reference, at);
  return heap.unify(arguments[0], Cell(Tag::structure, first));
}

bool nth_argument(Heap& heap, const Cell* arguments) {
  if (heap.arity(arguments[1]) == 0) heap.type_error("compound", arguments[1]);
  const std::int64_t position = heap.need_natural(arguments[0]);
  return position >= 1 && position <= heap.arity(arguments[1]) &&
         heap.unify(arguments[2], heap.argument(arguments[1], static_cast<std::uint32_t>(position - 1)));
}

bool univ(Heap& heap, const Cell* arguments) {
  if (!arguments[0].is(Tag::reference)) {
    if (!arguments[1].is(Tag::reference) && !heap.is_cons(arguments[1]) && arguments[1] != heap.nil) {
      heap.type_error("list", arguments[1]);
    }
    std::vector<Cell> parts{name_of_term(heap, arguments[0])};
    for (std::uint32_t i = 0; i < heap.arity(arguments[0]); ++i)
      parts.push_back(heap.argument(arguments[0], i));
    return heap.unify(arguments[1], heap.list(parts, heap.nil));
  }
  const std::vector<Cell> parts = heap.need_list(arguments[1]);
  if (parts.empty()) heap.domain_error("non_empty_list", heap.nil);
  if (parts.size() == 1) {
    if (parts[0].is(Tag::reference) || heap.arity(parts[0]) > 0) heap.type_error("atomic", parts[0]);
    return heap.unify(arguments[0], parts[0]);
  }
  if (heap.type(parts[0]) != Type::atom) heap.type_error("atom", parts[0]);
  const Name name = name_for_compound(heap, parts[0], parts.size() - 1);
  return heap.unify(arguments[0], heap.compound(name, std::span(parts).subspan(1)));
}

bool successor(Heap& heap, const Cell* arguments) {
  if (arguments[0].is(Tag::reference)) {
    const std::int64_t next = heap.need_natural(arguments[1]);
    return next > 0 && heap.unify(arguments[0], heap.integer(next - 1));
  }
  const std::int64_t value = heap.need_natural(arguments[0]);
  if (!arguments[1].is(Tag::reference)) return heap.need_natural(arguments[1]) - 1 == value;
  if (value == INT64_MAX) refuse_overflow();
  return heap.unify(arguments[1], heap.integer(value + 1));
}

bool check_integer(Heap& heap, const Cell* arguments) {
  if (!arguments[0].is(Tag::reference)) heap.need_integer(arguments[0]);
  return true;
}

bool reverse_list(Heap& heap, const Cell* arguments) {
  std::vector<Cell> items = heap.need_list(arguments[0]);
  std::ranges::reverse(items);
  return heap.unify(arguments[1], heap.list(items, heap.nil));
}

/// `key` is the position of the argument to sort by, from 1, or 0 for the whole term.
bool sort_list(Heap& heap, Cell list, Cell sorted, std::int64_t key, bool descends, bool is_unique) {
  std::vector<Cell> items = heap.need_list(list);
  for (const Cell item : items) {
    if (key > 0 && heap.arity(item) == 0) heap.type_error("compound", item);
    if (key > heap.arity(item)) {
      heap.raise(heap.compound("existence_error", {heap.atom("argument"), heap.integer(key), item}));
    }
  }
  const auto order = [&](Cell left, Cell right) {
    heap.meter.charge();
    const auto position = static_cast<std::uint32_t>(key - 1);
    return key == 0 ? heap.compare(left, right)
                    : heap.compare(heap.argument(left, position), heap.argument(right, position));
  };
  // A merge sort of our own makes the same comparisons, and so takes the same steps, with every C++ library.
  std::vector<Cell> merged(items.size());
  for (std::size_t width = 1; width < items.size(); width *= 2, items.swap(merged)) {
    for (std::size_t start = 0; start < items.size(); start += 2 * width) {
      const std::size_t middle = std::min(start + width, items.size());
      const std::size_t end = std::min(middle + width, items.size());
      for (std::size_t left = start, right = middle, out = start; out < end; ++out) {
        const bool takes_right = left == middle || (right < end && order(items[descends ? right : left],
                                                                         items[descends ? left : right]) > 0);
        merged[out] = items[takes_right ? right++ : left++];
      }
    }
  }
  if (is_unique) {
    items.erase(std::unique(items.begin(), items.end(),
                            [&](Cell left, Cell right) { return order(left, right) == 0; }),
                items.end());
  }
  return heap.unify(sorted, heap.list(items, heap.nil));
}

bool sort_by_key(Heap& heap, const Cell* arguments) {
  const std::int64_t key = heap.need_natural(arguments[0]);
  const TermView order = heap.view(arguments[1]);
  if (order.type() != Type::atom) heap.type_error("atom", arguments[1]);
  const bool descends = order.is("@>", 0) || order.is("@>=", 0) || order.is(">", 0) || order.is(">=", 0);
  const bool is_unique = order.is("@<", 0) || order.is("@>", 0) || order.is("<", 0) || order.is(">", 0);
  if (!descends && !is_unique && !order.is("@=<", 0) && !order.is("=<", 0))
    heap.domain_error("order", arguments[1]);
  return sort_list(heap, arguments[2], arguments[3], key, descends, is_unique);
}

bool sort_pairs(Heap& heap, const Cell* arguments) {
  const Cell pair(functor(heap.symbols, "-", 2));
  for (const Cell item : heap.need_list(arguments[0])) {
    if (heap.key(item) != pair) heap.type_error("pair", item);
  }
  return sort_list(heap, arguments[0], arguments[1], 1, false, false);
}

/// Raises an error if a goal within the control constructs cannot be called, and fails if one is a variable.
bool has_plain_goals(Heap& heap, const Cell* arguments) {
  bool is_plain = true;
  for (std::vector<Cell> goals{arguments[0]}; !goals.empty();) {
    heap.meter.charge();
    const TermView goal = heap.view(goals.back());
    goals.pop_back();
    is_plain &= !goal.is_variable();
    if (!goal.is_variable() && !goal.is_callable()) heap.type_error("callable", arguments[0]);
    if (!is_control(goal)) continue;
    for (std::uint32_t i = 0; i < goal.functor().arity; ++i) goals.push_back(goal.argument(i).cell());
  }
  return is_plain;
}

using Cells = const Cell*;

constexpr auto on_terms = std::to_array<NamedBuiltin>({
    {"var", 1, [](Heap&, Cells a) { return a[0].is(Tag::reference); }},
    {"nonvar", 1, [](Heap&, Cells a) { return !a[0].is(Tag::reference); }},
    {"atom", 1, [](Heap& heap, Cells a) { return is_atom(heap, a[0]); }},
    {"integer", 1, has_type<Type::integer>},
    {"rational", 1, has_type<Type::integer>},
    {"float", 1, has_type<Type::real>},
    {"number", 1, has_type<Type::integer, Type::real>},
    {"string", 1, has_type<Type::string>},
    {"atomic", 1, has_type<Type::integer, Type::real, Type::string, Type::atom>},
    {"compound", 1, has_type<Type::compound>},
    {"callable", 1, [](Heap& heap, Cells a) { return is_atom(heap, a[0]) || heap.arity(a[0]) > 0; }},
    {"is_list", 1, [](Heap& heap, Cells a) { return skip_list(heap, a[0]).second == heap.nil; }},
    {"ground", 1, [](Heap& heap, Cells a) { return heap.is_ground(a[0]); }},
    {"=", 2, [](Heap& heap, Cells a) { return heap.unify(a[0], a[1]); }},
    {"==", 2, is_ordered<if_equal>},
    {"\\==", 2, is_ordered<if_less | if_greater>},
    {"@<", 2, is_ordered<if_less>},
    {"@=<", 2, is_ordered<if_less | if_equal>},
    {"@>", 2, is_ordered<if_greater>},
    {"@>=", 2, is_ordered<if_greater | if_equal>},
    {"compare", 3, compare_terms},
    {"=@=", 2, are_variants},
    {"functor", 3, term_functor},
    {"$arg", 3, nth_argument},
    {"=..", 2, univ},
    {"copy_term", 2, [](Heap& heap, Cells a) { return heap.unify(a[1], heap.copy(a[0])); }},
    {"term_variables", 2, [](Heap& heap, Cells a) { return heap.unify(a[1], heap.list(heap.variables_of(a[0]), heap.nil)); }},
    {"succ", 2, successor},
    {"sort", 2, [](Heap& heap, Cells a) { return sort_list(heap, a[0], a[1], 0, false, true); }},
    {"msort", 2, [](Heap& heap, Cells a) { return sort_list(heap, a[0], a[1], 0, false, false); }},
    {"sort", 4, sort_by_key},
    {"keysort", 2, sort_pairs},
    {"$skip_list", 3,
     [](Heap& heap, Cells a) {
       const auto [length, rest] = skip_list(heap, a[0]);
       return heap.unify(a[1], heap.integer(length)) && heap.unify(a[2], rest);
     }},
    {"$reverse", 2, reverse_list},
    {"$integer_if_bound", 1, check_integer},
    {"$has_plain_goals", 1, has_plain_goals},
    {"$unsupported", 1,
     [](Heap& heap, Cells a) -> bool {
       const std::string what = text_of(heap.symbols, heap.key(a[0]).functor().name);
       throw Refusal{Ending::unsupported, "calls " + what + ", which is not supported"};
     }},
    {"throw", 1,
     [](Heap& heap, Cells a) -> bool {
       if (a[0].is(Tag::reference)) heap.instantiation_error();
       throw Thrown{a[0]};
     }},
});

}  // namespace

std::span<const NamedBuiltin> term_builtins() {
  return on_terms;
}

}  // namespace surmise::prolog
