// Text to programs and terms. All of these throw InputError.
#pragma once

#include <cstdint>
#include <functional>
#include <string>

#include "base/budget.hpp"
#include "base/diagnostics.hpp"
#include "syntax/ast.hpp"
#include "syntax/lexer.hpp"

namespace surmise::syntax {

/// How deep terms, chains of operators and `#include`s may nest. It bounds all recursion on a `Term`.
constexpr int nesting_limit = 500;

/// What parsing needs besides the text.
struct Reading {
  Symbols& symbols;
  base::Sources& sources;
  const base::Budget& budget;
  /// Loads the file that an `#include` at `from` names; `SourceId::none` if it is loaded already.
  /// Without it, `#include` is refused.
  std::function<base::SourceId(const std::string& path, base::Location from)> include;
};

/// Some bytes of a source.
struct Excerpt {
  base::SourceId source = base::SourceId::none;
  std::uint32_t begin = 0;
  std::uint32_t end = UINT32_MAX;  ///< or the end of the text
};

/// Adds the excerpt's statements to `program`.
void parse_program(const Reading& reading, Excerpt excerpt, Program& program);
/// The excerpt is one term.
Term parse_term(const Reading& reading, Excerpt excerpt);
/// Adds `text` to the sources under `name`, and parses it.
Program parse_text(const Reading& reading, std::string name, std::string text);

}  // namespace surmise::syntax
