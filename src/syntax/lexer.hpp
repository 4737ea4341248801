// Text to tokens, for ASP and for Prolog's spelling of Datalog.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>

namespace surmise::syntax {

enum class Dialect : std::uint8_t {
  asp,
  prolog,  ///< Datalog in Prolog's spelling
};

enum class TokenKind : std::uint8_t {
  end,
  invalid,  ///< see `explain_invalid`
  identifier,
  variable,
  anonymous,
  number,
  string,
  directive,    ///< `#word`; the text includes the `#`
  quoted_atom,  ///< Prolog only
  symbolic,     ///< Prolog only: a run of operator characters, such as `=<`
  negation,     ///< `not`, or Prolog's `\+`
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
  Lexer(std::string_view text, std::uint32_t begin, Dialect dialect)
      : text_(text), position_(begin), dialect_(dialect) {}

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
  TokenKind quoted(char quote);
  TokenKind directive();
  TokenKind asp_operator();
  TokenKind prolog_operator();
  TokenKind stray();
  TokenKind scan();

  std::string_view text_;
  std::size_t position_;
  Dialect dialect_;
};

/// Why an `invalid` token is one.
std::string explain_invalid(const Token& token);

/// The value of a `string` or `quoted_atom` token.
std::string unquote(const Token& token);

bool is_among(std::string_view text, const auto& choices) {
  return std::ranges::find(choices, text) != choices.end();
}

}  // namespace surmise::syntax
