// Ground Prolog terms as symbols. Two terms are identical in Prolog exactly if their symbols are equal, and
// `Symbols::to_string` gives text that Prolog reads back as the same term.
//
//   an integer of 32 bits       a number
//   any other integer; a float  a constant whose name is its spelling: 1700000000123, -2.5
//   a string                    a string
//   an atom                     a constant, whose name is in quotes unless it is a word: abc, 'Old Mill', '-'
//   a compound                  a function, named in the same way: f(a), '-'(a,b)
//   a list                      the constant [] and the function '[|]'(Head,Tail)
//   (A,B)                       a tuple of two
//
// `Symbols::compare` agrees with Prolog's standard order on integers of 32 bits and among words, but not on
// all terms.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "syntax/symbols.hpp"

namespace surmise::prolog {

using syntax::Name;
using syntax::Signature;
using syntax::Symbol;
using syntax::Symbols;

/// In Prolog's standard order, but for the two kinds of numbers, which go by value.
enum class Type : std::uint8_t { variable, real, integer, string, atom, compound };

struct Number {
  static Number of(std::int64_t value) { return {false, value, 0}; }
  static Number of(double value) { return {true, 0, value}; }
  double as_real() const { return is_real ? real : static_cast<double>(integer); }

  bool is_real = false;
  std::int64_t integer = 0;
  double real = 0;
};

/// The names of the list constructor and of the empty list.
inline constexpr std::string_view cons_name = "'[|]'";
inline constexpr std::string_view nil_name = "[]";

/// `text` is without quotes and escapes.
Signature functor(Symbols& symbols, std::string_view text, std::uint32_t arity);
Symbol atom_symbol(Symbols& symbols, std::string_view text);
Symbol number_symbol(Symbols& symbols, Number number);
Symbol list_symbol(Symbols& symbols, std::span<const Symbol> elements);

Type type_of(const Symbols& symbols, Symbol symbol);
std::optional<Number> number_of(const Symbols& symbols, Symbol symbol);
/// The text of an atom or of a compound's name, without quotes and escapes.
std::string text_of(const Symbols& symbols, Name name);

/// The shortest text that Prolog reads back as this number.
std::string to_string(Number number);
/// `text` between two `quote`s, with the escapes that it needs.
std::string quoted(std::string_view text, char quote);
/// Such as `append/3`.
std::string indicator(const Symbols& symbols, Signature predicate);
/// Such as `append(_,_,_)`.
std::string most_general_goal(const Symbols& symbols, Signature predicate);

}  // namespace surmise::prolog
