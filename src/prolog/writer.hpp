// Writes terms as SWI-Prolog's `writeq` does, so that it reads them back.
#pragma once

#include <cstddef>
#include <span>
#include <string>

#include "prolog/operators.hpp"
#include "prolog/term.hpp"

namespace surmise::prolog {

struct Style {
  /// Without a table, only lists, braces and the comma have a notation of their own.
  const Operators* operators = nullptr;
  /// By number. Other variables are written `_0`, `_1` and so on.
  std::span<const std::string> variable_names;
  /// A term of a higher priority is put in brackets: 999 suits an argument or a goal of a conjunction.
  int priority = 1200;
  /// Text that gets longer than this is cut short and ends with `...`, since a term can be cyclic.
  std::size_t most_bytes = std::size_t{16} << 20;
};

std::string to_string(TermView term, const Style& style = {});

}  // namespace surmise::prolog
