// The lexer accepts any text, so free text between directives does no harm.
#include "formats/directives.hpp"

#include "base/spelling.hpp"

namespace surmise::formats {
namespace {

/// To the next byte that can open a directive, a comment or a string. No other token holds one.
std::uint32_t skip_plain_text(std::string_view text, std::uint32_t from, base::Ticker& ticker) {
  std::uint32_t at = from;
  while (at < text.size() && text[at] != '#' && text[at] != '%' && text[at] != '"') ++at;
  ticker.tick(at - from);
  return at;
}

}  // namespace

std::optional<Directive> next_directive(std::string_view text, std::uint32_t from, base::Ticker& ticker) {
  syntax::Lexer lexer(text, from);
  syntax::Token token;
  for (std::uint32_t at = from; token.kind != syntax::TokenKind::directive;) {
    at = skip_plain_text(text, at, ticker);
    lexer.seek(at);
    token = lexer.next();
    if (token.kind == syntax::TokenKind::end) return std::nullopt;
    ticker.tick(static_cast<std::int64_t>(token.text.size()));
    at = token.offset + (is_lone_quote(token) ? 1 : static_cast<std::uint32_t>(token.text.size()));
  }
  ticker.tick();
  Directive directive;
  for (const char letter : token.text.substr(1)) directive.word += base::lower_case(letter);
  directive.begin = token.offset;
  directive.end = token.offset + static_cast<std::uint32_t>(token.text.size());
  directive.opens_parenthesis = lexer.next().kind == syntax::TokenKind::left_paren;
  return directive;
}

bool is_lone_quote(const syntax::Token& token) {
  return token.text.starts_with('"') && token.text.find('\n') != std::string_view::npos;
}

}  // namespace surmise::formats
