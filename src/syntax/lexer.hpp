// ASP text to tokens.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>

namespace surmise::syntax {

enum class TokenKind : std::uint8_t {
  end,
  invalid,  ///< see `explain_invalid`
  identifier,
  variable,
  anonymous,
  number,
  string,
  directive,  ///< `#word`; the text includes the `#`
  negation,   ///< `not`
  left_paren,
  right_paren,
  left_brace,
  right_brace,
  left_bracket,
  right_bracket,
  dot,
  dots,
  comma,
  semicolon,
  colon,
  rule_if,  ///< `:-`
  weak_if,  ///< `:~`
  at,
  dollar,
  bar,
  tilde,
  plus,
  minus,
  star,
  power,
  slash,
  backslash,
  ampersand,
  question,
  caret,
  equal,
  not_equal,
  less,
  less_equal,
  greater,
  greater_equal,
};

struct Token {
  TokenKind kind = TokenKind::end;
  std::uint32_t offset = 0;
  std::string_view text;
};

/// Never throws: what is not a token becomes an `invalid` one, so that a reader may skip free text.
class Lexer {
 public:
  /// Offsets count from the start of `text`.
  Lexer(std::string_view text, std::uint32_t begin) : text_(text), position_(begin) {}

  Token next();
  void seek(std::uint32_t offset) { position_ = offset; }

 private:
  char ahead(std::size_t distance = 0) const {
    return position_ + distance < text_.size() ? text_[position_ + distance] : '\0';
  }
  bool take(std::string_view expected);
  void skip_line();
  bool skip_block_comment();
  bool skip_blanks();
  TokenKind word();
  TokenKind number();
  TokenKind quoted();
  TokenKind directive();
  TokenKind asp_operator();
  TokenKind stray();
  TokenKind scan();

  std::string_view text_;
  std::size_t position_;
};

/// Why an `invalid` token is one.
std::string explain_invalid(const Token& token);

/// The value of a `string` token.
std::string unquote(const Token& token);

bool is_among(std::string_view text, const auto& choices) {
  return std::ranges::find(choices, text) != choices.end();
}

}  // namespace surmise::syntax
