// The terms of a running goal, their bindings, and the trail that undoes those.
//
// A ground term may be a symbol or be built on the heap, and the two forms are the same term. So arguments
// and facts enter without a copy, and what a goal builds is never interned unless it is an answer.
// Backtracking frees the heap, and there is no garbage collector: the limit of steps bounds what a goal can
// build. Every walk of a term charges steps, which also ends a walk of a cyclic one.
#pragma once

#include <bit>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/budget.hpp"
#include "prolog/cell.hpp"
#include "prolog/machine.hpp"
#include "prolog/meter.hpp"
#include "prolog/stack.hpp"
#include "prolog/term.hpp"

namespace surmise::prolog {

/// A Prolog exception, which `catch/3` can take.
struct Thrown {
  Cell ball;
};

/// Ends the goal whatever it catches.
struct Refusal {
  Ending ending;
  std::string reason;
};

/// A copy of a term in a pool of cells. Its first cell is the root, and indices count from there.
struct Image {
  std::uint32_t begin;
  std::uint32_t size;
  std::uint32_t variables;
};

/// No term has this cell as its key, and every key matches it.
inline constexpr Cell no_key(Tag::functor, UINT64_MAX >> 3);

/// The functor of an atom or a compound, or any other symbol itself.
inline Cell key_of(const Symbols& symbols, Symbol symbol) {
  return symbols.kind(symbol) == syntax::SymbolKind::function ? Cell(symbols.signature(symbol))
                                                              : Cell(symbol);
}

/// Functions that take a cell apart expect it to be dereferenced, and give parts that are.
class Heap {
 public:
  Heap(Symbols& symbols, const base::Budget& budget);

  // Reading

  Cell& operator[](std::size_t index) const { return cells_[index]; }
  Cell deref(Cell cell) const {
    while (cell.is(Tag::reference)) {
      const Cell target = cells_[cell.index()];
      if (target == cell) break;
      cell = target;
    }
    return cell;
  }
  TermView view(Cell cell) const { return {symbols, cells_.data(), cell}; }
  Type type(Cell cell) const { return view(cell).type(); }
  /// Terms with different keys do not unify. A variable has none, and nor has a number on the heap.
  Cell key(Cell cell) const {
    if (cell.is(Tag::structure)) return cells_[cell.index()];
    return cell.is(Tag::symbol) ? key_of(symbols, cell.symbol()) : no_key;
  }
  /// 0 for all but compounds.
  std::uint32_t arity(Cell cell) const {
    const Cell functor = key(cell);
    return functor != no_key && functor.is(Tag::functor) ? functor.arity() : 0;
  }
  Cell argument(Cell compound, std::uint32_t position) const {
    if (compound.is(Tag::symbol)) return Cell(symbols.arguments(compound.symbol())[position]);
    return deref(cells_[compound.index() + 1 + position]);
  }
  bool is_cons(Cell cell) const { return key(cell) == cons; }
  /// The quick way to most integers. It passes over those of more than 32 bits that are symbols.
  bool get_integer(Cell cell, std::int64_t& value) const {
    if (cell.is(Tag::symbol) && symbols.kind(cell.symbol()) == syntax::SymbolKind::number) {
      value = symbols.number_of(cell.symbol());
      return true;
    }
    if (cell.is(Tag::integer)) value = static_cast<std::int64_t>(cells_[cell.index()].bits());
    return cell.is(Tag::integer);
  }
  std::optional<Number> number_of(Cell cell) const {
    if (std::int64_t value = 0; get_integer(cell, value)) return Number::of(value);
    if (cell.is(Tag::real)) return Number::of(std::bit_cast<double>(cells_[cell.index()].bits()));
    return cell.is(Tag::symbol) ? prolog::number_of(symbols, cell.symbol()) : std::nullopt;
  }

  // Building

  std::uint32_t allocate(std::size_t count) { return cells_.extend(count); }
  Cell variable() {
    const Cell fresh(Tag::reference, allocate(1));
    return cells_[fresh.index()] = fresh;
  }
  Cell integer(std::int64_t value) {
    if (value > -small_limit && value < small_limit)
      return Cell(symbols.number(static_cast<std::int32_t>(value)));
    return box(Tag::integer, static_cast<std::uint64_t>(value));
  }
  Cell number(Number value);
  Cell atom(std::string_view text) const { return Cell(atom_symbol(symbols, text)); }
  /// An atom if there are no arguments. They must not lie on the heap, which may move.
  Cell compound(Name name, std::span<const Cell> arguments);
  Cell compound(std::string_view name, std::initializer_list<Cell> arguments);
  Cell list(std::span<const Cell> elements, Cell tail);

  // Binding

  void bind(Cell variable, Cell value) {
    cells_[variable.index()] = value;
    if (variable.index() < boundary_) trail_.push(static_cast<std::uint32_t>(variable.index()));
  }
  /// After a failure some variables may be bound, until the machine backtracks.
  bool unify(Cell left, Cell right) {
    left = deref(left);
    right = deref(right);
    if (left == right) return true;
    if (left.is(Tag::reference) || right.is(Tag::reference)) {
      bind_either(left, right);
      return true;
    }
    return !(left.is(Tag::symbol) && right.is(Tag::symbol)) && unify_parts(left, right);
  }
  /// Binds nothing.
  bool unifiable(Cell left, Cell right);

  struct Mark {
    std::uint32_t cells;
    std::uint32_t trail;
  };
  Mark mark() const { return {cells_.size(), trail_.size()}; }
  /// Bindings of variables that are older than the mark will be trailed.
  void protect(Mark mark) { boundary_ = mark.cells; }
  void undo(Mark mark) {
    while (trail_.size() > mark.trail) {
      const std::uint32_t index = trail_.pop();
      cells_[index] = Cell(Tag::reference, index);
    }
    cells_.truncate(mark.cells);
  }
  void clear();

  // Whole terms

  /// The standard order: negative, zero or positive.
  int compare(Cell left, Cell right);
  bool is_ground(Cell term);
  /// From left to right, each once.
  std::vector<Cell> variables_of(Cell term);
  /// Gives `Symbol::none` for a term that is not ground.
  Symbol intern(Cell term);
  Term extract(Cell term);
  Image store(Cell term, Stack<Cell>& pool);
  /// The variables of the term that was stored last, by their numbers in its image.
  std::span<const Cell> stored_variables() const { return numbered_; }
  Cell load(Image image, const Stack<Cell>& pool);
  Cell load(const Term& term);
  Cell copy(Cell term);

  // Errors, and arguments that must be of some type

  /// Throws `error(formal, _)`.
  [[noreturn]] void raise(Cell formal);
  [[noreturn]] void instantiation_error();
  /// An instantiation error if the culprit is a variable.
  [[noreturn]] void type_error(std::string_view type, Cell culprit);
  [[noreturn]] void domain_error(std::string_view domain, Cell culprit);
  std::int64_t need_integer(Cell cell);
  std::int64_t need_natural(Cell cell);
  std::vector<Cell> need_list(Cell list);

  Symbols& symbols;
  Meter meter;
  const Cell cons;  ///< the functor
  const Cell nil;

 private:
  /// Symbols hold integers below this size without a table.
  static constexpr std::int64_t small_limit = 1 << 29;

  /// The younger variable is bound to the older, so that no binding outlives its target.
  void bind_either(Cell left, Cell right) {
    if (left.is(Tag::reference) && (!right.is(Tag::reference) || right.index() < left.index())) {
      bind(left, right);
    } else {
      bind(right, left);
    }
  }
  Cell box(Tag tag, std::uint64_t bits);
  bool unify_parts(Cell left, Cell right);
  int compare_roots(Cell left, Cell right) const;
  void push_argument_pairs(Cell left, Cell right, std::uint32_t arity);
  /// Binds the variable to its number, until `forget_numbers`.
  Cell give_number(Cell variable);
  void forget_numbers();
  Cell load(std::span<const Cell> cells, Cell root, std::uint32_t variables);

  Stack<Cell> cells_;
  Stack<std::uint32_t> trail_;
  std::uint32_t boundary_ = 0;
  Stack<Cell> pending_;  ///< of the walk that is under way
  Stack<Cell> scratch_;
  std::vector<Cell> numbered_;
  TermBuilder builder_;
};

/// By value. As in SWI-Prolog 9.0, an integer is rounded to meet a float, and NaN comes before all numbers.
int compare_values(Number left, Number right);

}  // namespace surmise::prolog
