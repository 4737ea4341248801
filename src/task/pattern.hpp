// A mode's pattern: a ground atom in which special symbols stand for the slots.
//
// The pattern of a comparison is `binop("<", LEFT, RIGHT)`. Its sides are slots, or arithmetic on
// slots in the same form, such as `binop("+", LEFT, RIGHT)`. An atom may hold such arithmetic too.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "syntax/symbols.hpp"

namespace surmise::task {

syntax::Symbol slot_symbol(syntax::Symbols& symbols, std::size_t index);
/// Nothing if `symbol` is not a slot.
std::optional<std::size_t> slot_index(const syntax::Symbols& symbols, syntax::Symbol symbol);

struct Operation {
  std::string_view spelling;
  syntax::Symbol left;
  syntax::Symbol right;
};

/// Nothing unless the pattern is a comparison or a piece of arithmetic.
std::optional<Operation> operation_of(const syntax::Symbols& symbols, syntax::Symbol pattern);

/// `name` with a slot for each argument.
syntax::Symbol flat_pattern(syntax::Symbols& symbols, syntax::Name name, std::size_t arity);
/// The pattern with these values in its slots, and nothing computed.
syntax::Symbol substitute(syntax::Symbols& symbols, syntax::Symbol pattern,
                          std::span<const syntax::Symbol> slots);

/// An atom or a comparison in ASP, with the given text in each slot.
std::string print_pattern(const syntax::Symbols& symbols, syntax::Symbol pattern,
                          std::span<const std::string> slots);

bool has_arithmetic(const syntax::Symbols& symbols, syntax::Symbol pattern);
/// Whether `atom` is an instance of the pattern. If so, `slots` holds its values. Arithmetic
/// cannot be undone, so it matches nothing.
bool match(const syntax::Symbols& symbols, syntax::Symbol pattern, syntax::Symbol atom,
           std::span<syntax::Symbol> slots);
/// The atom with these values; nothing if the pattern's arithmetic is undefined on them.
std::optional<syntax::Symbol> instantiate(syntax::Symbols& symbols, syntax::Symbol pattern,
                                          std::span<const syntax::Symbol> slots);

/// False too where arithmetic is undefined.
bool comparison_holds(syntax::Symbols& symbols, syntax::Symbol pattern,
                      std::span<const syntax::Symbol> slots);
/// The slot that stands alone on one side of `=`, so that the other side can bind it. The left wins.
std::optional<std::size_t> assigned_slot(const syntax::Symbols& symbols, syntax::Symbol pattern);
/// The value that the other slots give to `assigned_slot`, if it is defined.
std::optional<syntax::Symbol> assigned_value(syntax::Symbols& symbols, syntax::Symbol pattern,
                                             std::span<const syntax::Symbol> slots);

}  // namespace surmise::task
