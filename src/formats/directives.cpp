// Skips comments and strings as the lexer does, but accepts anything in between.
#include "formats/directives.hpp"

#include <algorithm>

#include "base/spelling.hpp"

namespace surmise::formats {
namespace {

bool is_word_letter(char letter) {
  return letter == '_' || (base::lower_case(letter) >= 'a' && base::lower_case(letter) <= 'z');
}

/// A string that is left open ends with its line.
std::size_t string_end(std::string_view text, std::size_t quote) {
  std::size_t at = quote + 1;
  while (at < text.size() && text[at] != '"' && text[at] != '\n') at += text[at] == '\\' ? 2 : 1;
  return at + 1;
}

Directive directive_at(std::string_view text, std::size_t hash) {
  Directive directive;
  std::size_t at = hash + 1;
  for (; at < text.size() && is_word_letter(text[at]); ++at) directive.word += base::lower_case(text[at]);
  directive.begin = static_cast<std::uint32_t>(hash);
  directive.end = static_cast<std::uint32_t>(at);
  const std::size_t next = text.find_first_not_of(" \t", at);
  directive.opens_parenthesis = next != std::string_view::npos && text[next] == '(';
  return directive;
}

}  // namespace

std::size_t comment_end(std::string_view text, std::size_t percent) {
  const std::size_t line_end =
      text.substr(percent, 2) == "%*" ? 0 : std::min(text.find('\n', percent), text.size());
  if (line_end != 0) return line_end;
  std::size_t at = percent + 2;
  for (int depth = 1; depth > 0 && at < text.size();) {
    const std::string_view pair = text.substr(at, 2);
    const int change = pair == "%*" ? 1 : (pair == "*%" ? -1 : 0);
    depth += change;
    at += change != 0 ? 2 : 1;
  }
  return at;
}

std::optional<Directive> next_directive(std::string_view text, std::size_t from, base::Ticker& ticker) {
  const auto matters = [](char letter) { return letter == '#' || letter == '%' || letter == '"'; };
  for (std::size_t at = from; at < text.size();) {
    ticker.tick();
    at = static_cast<std::size_t>(std::find_if(text.begin() + at, text.end(), matters) - text.begin());
    if (at == text.size()) break;
    if (text[at] == '#') return directive_at(text, at);
    at = text[at] == '%' ? comment_end(text, at) : string_end(text, at);
  }
  return std::nullopt;
}

}  // namespace surmise::formats
