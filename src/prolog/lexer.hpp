// The tokens of Prolog.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "base/diagnostics.hpp"
#include "prolog/values.hpp"

namespace surmise::prolog {

struct Token {
  enum class Kind : std::uint8_t { atom, variable, number, string, codes, punctuation, full_stop, end };

  bool is(char mark) const { return kind == Kind::punctuation && text.front() == mark; }

  Kind kind = Kind::end;
  std::string text;  ///< without quotes and escapes
  Number number;
  std::size_t offset = 0;
  bool is_quoted = false;
  bool opens_arguments = false;  ///< whether `(` follows at once
};

class Lexer {
 public:
  Lexer(std::string_view text, base::SourceId source) : text_(text), source_(source) {}

  /// A minus sign is part of a number only where an operand is expected. Throws InputError for a malformed
  /// token, and has then moved on.
  void next(Token& token, bool operand_expected);
  base::Location location(std::size_t offset) const { return {source_, static_cast<std::uint32_t>(offset)}; }
  bool at_end() const { return at_ == text_.size(); }
  /// Where the next token starts, unless a comment comes first.
  std::size_t skip_blanks();
  void move_to(std::size_t offset) { at_ = offset; }

  /// Whether to forgive missing and extra spaces. A point then always ends a clause, `:-` and `\+` are tokens
  /// whatever follows them, a minus sign never continues an operator, and a name may stand apart from its
  /// arguments.
  bool is_lenient = false;

 private:
  [[noreturn]] void fail(std::size_t offset, const std::string& message) const;
  char peek(std::size_t ahead = 0) const { return at_ + ahead < text_.size() ? text_[at_ + ahead] : '\0'; }
  void skip_layout();
  void skip_while(bool (*belongs)(char32_t));
  void read_name(Token& token);
  void read_graphic(Token& token);
  void read_quoted(Token& token);
  /// Reads what follows a backslash. Returns false if that is no escape.
  bool read_escape(std::string& text);
  Number read_number();
  Number read_character_code();
  std::optional<double> read_fraction(std::size_t start);
  std::optional<std::uint64_t> read_digits(int radix);

  std::string_view text_;
  base::SourceId source_;
  std::size_t at_ = 0;
};

/// Reads a text that is one number, with or without a sign. Throws InputError if it is too large.
std::optional<Number> parse_number(std::string_view text);

}  // namespace surmise::prolog
