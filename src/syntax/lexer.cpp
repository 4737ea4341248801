// The scanner. It looks at each byte once and copies nothing.
#include "syntax/lexer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

namespace surmise::syntax {
namespace {

constexpr std::string_view no_break_space = "\xC2\xA0";
constexpr std::array<std::string_view, 6> curly_quotes = {"\xE2\x80\x98", "\xE2\x80\x99", "\xE2\x80\x9A",
                                                          "\xE2\x80\x9C", "\xE2\x80\x9D", "\xE2\x80\x9E"};
constexpr std::array<std::string_view, 3> long_dashes = {"\xE2\x80\x93", "\xE2\x80\x94", "\xE2\x88\x92"};

/// Longer spellings come before their prefixes.
constexpr auto asp_operators = std::to_array<std::pair<std::string_view, TokenKind>>({
    {":-", TokenKind::rule_if},
    {":~", TokenKind::weak_if},
    {":", TokenKind::colon},
    {"-", TokenKind::minus},
    {"@", TokenKind::at},
    {"+", TokenKind::plus},
    {"**", TokenKind::power},
    {"*", TokenKind::star},
    {"/", TokenKind::slash},
    {"\\", TokenKind::backslash},
    {"==", TokenKind::equal},
    {"=", TokenKind::equal},
    {"!=", TokenKind::not_equal},
    {"<>", TokenKind::not_equal},
    {"<=", TokenKind::less_equal},
    {"<", TokenKind::less},
    {">=", TokenKind::greater_equal},
    {">", TokenKind::greater},
    {"~", TokenKind::tilde},
    {"&", TokenKind::ampersand},
    {"?", TokenKind::question},
    {"^", TokenKind::caret},
    {"$", TokenKind::dollar},
});

bool is_lower(char c) {
  return c >= 'a' && c <= 'z';
}
bool is_upper(char c) {
  return c >= 'A' && c <= 'Z';
}
bool is_digit(char c) {
  return c >= '0' && c <= '9';
}
bool is_word_part(char c) {
  return is_lower(c) || is_digit(c) || c == '_' || is_upper(c);
}

}  // namespace

inline bool Lexer::take(std::string_view expected) {
  if (ahead() != expected.front() || !text_.substr(position_).starts_with(expected)) return false;
  position_ += expected.size();
  return true;
}

void Lexer::skip_line() {
  position_ = std::min(text_.find('\n', position_), text_.size());
}

/// As in clingo, ASP's block comments nest, and a line comment inside one hides the rest of its line.
bool Lexer::skip_block_comment() {
  const std::size_t start = position_;
  position_ += 2;
  for (std::size_t depth = 1; position_ < text_.size();) {
    if (take("*%")) {
      if (--depth == 0) return true;
    } else if (take("%*")) {
      ++depth;
    } else if (ahead() == '%') {
      skip_line();
    } else {
      ++position_;
    }
  }
  position_ = start;
  return false;
}

/// False at a block comment that never ends.
inline bool Lexer::skip_blanks() {
  while (true) {
    const char c = ahead();
    if (c > '%' && c <= '~') return true;
    if (c == ' ' || (c >= '\t' && c <= '\r')) {
      ++position_;
    } else if (c == '%' && ahead(1) == '*') {
      if (!skip_block_comment()) return false;
    } else if (c == '%' || (c == '#' && ahead(1) == '!')) {
      skip_line();
    } else if (!take(no_break_space)) {
      return true;
    }
  }
}

TokenKind Lexer::word() {
  const std::size_t start = position_;
  while (ahead() == '_' || ahead() == '\'') ++position_;
  const char initial = ahead();
  while (is_word_part(ahead()) || ahead() == '\'') ++position_;
  const std::string_view text = text_.substr(start, position_ - start);
  if (is_lower(initial)) return text == "not" ? TokenKind::negation : TokenKind::identifier;
  if (text == "_") return TokenKind::anonymous;
  return is_upper(initial) ? TokenKind::variable : TokenKind::invalid;
}

TokenKind Lexer::number() {
  if (ahead() == '0' && (ahead(1) == 'x' || ahead(1) == 'o' || ahead(1) == 'b')) {
    while (is_word_part(ahead())) ++position_;
    return TokenKind::number;
  }
  while (is_digit(ahead())) ++position_;
  return TokenKind::number;
}

TokenKind Lexer::quoted() {
  for (++position_; position_ < text_.size(); ++position_) {
    if (ahead() == '\\' && (ahead(1) == '"' || ahead(1) == '\\' || ahead(1) == 'n')) {
      ++position_;
    } else if (ahead() == '\\') {
      ++position_;
      return TokenKind::invalid;
    } else if (ahead() == '"') {
      ++position_;
      return TokenKind::string;
    }
  }
  return TokenKind::invalid;
}

TokenKind Lexer::directive() {
  if (take("#sum+")) return TokenKind::directive;
  ++position_;
  if (!is_word_part(ahead())) return TokenKind::invalid;
  while (is_word_part(ahead())) ++position_;
  return TokenKind::directive;
}

TokenKind Lexer::asp_operator() {
  for (const auto& [spelling, kind] : asp_operators) {
    if (take(spelling)) return kind;
  }
  return stray();
}

/// Takes one whole UTF-8 character.
TokenKind Lexer::stray() {
  for (++position_; (static_cast<unsigned char>(ahead()) & 0xC0) == 0x80;) ++position_;
  return TokenKind::invalid;
}

TokenKind Lexer::scan() {
  const auto single = [this](TokenKind kind) {
    ++position_;
    return kind;
  };
  const char c = ahead();
  switch (c) {
    case '(':
      return single(TokenKind::left_paren);
    case ')':
      return single(TokenKind::right_paren);
    case '{':
      return single(TokenKind::left_brace);
    case '}':
      return single(TokenKind::right_brace);
    case '[':
      return single(TokenKind::left_bracket);
    case ']':
      return single(TokenKind::right_bracket);
    case ',':
      return single(TokenKind::comma);
    case ';':
      return single(TokenKind::semicolon);
    case '|':
      return single(TokenKind::bar);
    case '.':
      if (take("..")) return TokenKind::dots;
      return single(TokenKind::dot);
    case '"':
      return quoted();
    default:
      break;
  }
  if (is_digit(c)) return number();
  if (is_word_part(c)) return word();
  return c == '#' ? directive() : asp_operator();
}

Token Lexer::next() {
  const bool closed = skip_blanks();
  const std::size_t start = position_;
  TokenKind kind = TokenKind::end;
  if (!closed) {
    kind = TokenKind::invalid;
    position_ = text_.size();
  } else if (position_ < text_.size()) {
    kind = scan();
  }
  return {kind, static_cast<std::uint32_t>(start), text_.substr(start, position_ - start)};
}

std::string explain_invalid(const Token& token) {
  const std::string_view text = token.text;
  if (text.starts_with("%*")) return "this block comment is never closed";
  if (text == "'") return "a single quote cannot start a term here; write strings in double quotes";
  if (text.starts_with('"')) {
    return text.ends_with('\\') ? R"(this string has an unknown escape; only \", \\ and \n exist)"
                                : "this string is never closed";
  }
  if (is_among(text, curly_quotes)) return fmt::format("{} is a curly quote; use straight quotes (\")", text);
  if (is_among(text, long_dashes))
    return fmt::format("{} is a typographic dash; use the minus sign (-)", text);
  if (text.starts_with('_')) return "a name needs a letter after its leading underscores";
  const auto first = static_cast<unsigned char>(text.front());
  if (first < ' ' || first == 0x7F) return fmt::format("unexpected control character 0x{:02X}", first);
  if (first > 0x7F)
    return fmt::format("'{}' is not ASCII, so it may stand only in a string or a comment", text);
  return fmt::format("unexpected character '{}'", text);
}

std::string unquote(const Token& token) {
  std::string value;
  const std::string_view inside = token.text.substr(1, token.text.size() - 2);
  for (std::size_t at = 0; at < inside.size(); ++at) {
    const bool escape = inside[at] == '\\';
    if (escape) ++at;
    value += escape && inside[at] == 'n' ? '\n' : inside[at];
  }
  return value;
}

}  // namespace surmise::syntax
