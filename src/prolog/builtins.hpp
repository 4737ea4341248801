// The predicates that every program can call. docs/prolog.md lists them. Those whose names start with `$`
// serve the library alone.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "prolog/code.hpp"

namespace surmise::prolog {

struct NamedBuiltin {
  std::string_view name;
  std::uint32_t arity;
  Builtin run;
};

std::span<const NamedBuiltin> term_builtins();
std::span<const NamedBuiltin> text_builtins();

/// The part that is written in Prolog. A goal that it passes to `call/1` or `findall/3` is looked up as the
/// program's goals are, so it passes only the program's own goals and those that no program can define.
std::string_view core_library();
std::string_view list_library();

}  // namespace surmise::prolog
