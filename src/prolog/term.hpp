// Terms with variables, as the reader gives them. A term is one flat array, so its depth costs no stack.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "prolog/cell.hpp"
#include "prolog/values.hpp"

namespace surmise::prolog {

/// A term or a part of one. It is valid as long as the `Term` is.
class TermView {
 public:
  TermView(const Symbols& symbols, const Cell* cells, Cell cell);
  TermView(const Symbols& symbols, Symbol symbol) : TermView(symbols, nullptr, Cell(symbol)) {}

  Type type() const;
  bool is_variable() const { return cell_.is(Tag::variable) || cell_.is(Tag::reference); }
  bool is_callable() const { return type() == Type::atom || type() == Type::compound; }
  /// Variables are numbered from 0.
  std::uint32_t variable() const { return static_cast<std::uint32_t>(cell_.index()); }
  /// In a term from the reader or a `TermBuilder`, every ground part is a symbol.
  bool is_symbol() const { return cell_.is(Tag::symbol); }
  Symbol symbol() const { return cell_.symbol(); }
  /// Of an integer or a float.
  Number number() const;
  /// Of an atom or a compound, ground or not.
  Signature functor() const;
  /// Whether this is an atom or a compound with this name, which is given without quotes.
  bool is(std::string_view name, std::uint32_t arity) const;
  bool is_nil() const;
  bool is_cons() const { return is("[|]", 2); }
  /// Counts from 0.
  TermView argument(std::uint32_t position) const;

  const Symbols& symbols() const { return *symbols_; }
  Cell cell() const { return cell_; }

 private:
  const Symbols* symbols_;
  const Cell* cells_;
  Cell cell_;
};

struct Term {
  TermView view(const Symbols& symbols) const { return {symbols, cells.data(), root}; }

  Cell root{Symbol::none};
  std::vector<Cell> cells;      ///< empty if the root is a symbol
  std::uint32_t variables = 0;  ///< more than the number of any variable
};

/// Builds a term from the leaves up. `Cell(symbol)` is a ground part.
class TermBuilder {
 public:
  explicit TermBuilder(Symbols& symbols) : symbols_(symbols) {}

  Cell variable(std::uint32_t number);
  /// An atom if there are no arguments. `Name{}` with two arguments is a conjunction.
  Cell compound(Name name, std::span<const Cell> arguments);
  /// `name` is without quotes, such as `:-`, `,` or `\+`.
  Cell compound(std::string_view name, std::span<const Cell> arguments);
  /// `head :- body`, or the head alone.
  Cell clause(Cell head, std::span<const Cell> body);
  /// Leaves the builder empty.
  Term finish(Cell root);

 private:
  Symbols& symbols_;
  Term term_;
  std::vector<Symbol> ground_;
};

/// The numbers of the variables from left to right, once for each time that they occur.
std::vector<std::uint32_t> variables_of(TermView term);

/// The operands of a nest of one binary operator, such as the goals of a conjunction, from left to right.
std::vector<TermView> operands(TermView term, std::string_view name);

}  // namespace surmise::prolog
