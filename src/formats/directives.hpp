// Finds each `#word` of a text without parsing it, for a text whose format is not yet known, or
// whose parts are not all ASP.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "base/budget.hpp"
#include "syntax/lexer.hpp"

namespace surmise::formats {

struct Directive {
  std::string word;  ///< in lower case, without the `#`
  std::uint32_t begin = 0;
  std::uint32_t end = 0;
  bool opens_parenthesis = false;  ///< whether `(` comes next
};

/// The first at or after `from` that is outside comments and strings.
std::optional<Directive> next_directive(std::string_view text, std::uint32_t from, base::Ticker& ticker);

/// In free text, a quote that its line does not close opens no string: a scan goes on right after it.
bool is_lone_quote(const syntax::Token& token);

}  // namespace surmise::formats
