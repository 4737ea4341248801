#include "prolog/lexer.hpp"

#include <algorithm>
#include <charconv>
#include <limits>

#include "prolog/characters.hpp"

namespace surmise::prolog {
namespace {

constexpr int largest_radix = 36;
constexpr std::string_view beyond_64_bits = "this integer does not fit in 64 bits";

int digit_value(char digit) {
  if (is_digit(digit)) return digit - '0';
  const int letter = (digit | 32) - 'a';
  return letter >= 0 && letter < 26 ? 10 + letter : largest_radix;
}

}  // namespace

void Lexer::fail(std::size_t offset, const std::string& message) const {
  throw base::InputError(location(offset), message);
}

void Lexer::skip_while(bool (*belongs)(char32_t)) {
  for (std::size_t after = at_; after < text_.size() && belongs(next_character(text_, after));) at_ = after;
}

std::size_t Lexer::skip_blanks() {
  while (peek() == '\n' || peek() == ' ' || peek() == '\r' || peek() == '\t') ++at_;
  return at_;
}

void Lexer::skip_layout() {
  while (true) {
    skip_while(is_layout);
    const std::size_t start = at_;
    if (peek() == '%' || ((at_ == 0 || is_lenient) && peek() == '#' && peek(1) == '!')) {
      at_ = std::min(text_.find('\n', at_), text_.size());
    } else if (peek() == '/' && peek(1) == '*') {
      const std::size_t end = text_.find("*/", at_ + 2);
      at_ = end == std::string_view::npos ? text_.size() : end + 2;
      if (end == std::string_view::npos) fail(start, "this comment is never closed");
    } else {
      return;
    }
  }
}

void Lexer::next(Token& token, bool operand_expected) {
  token.kind = Token::Kind::atom;
  token.is_quoted = false;
  token.text.clear();
  skip_layout();
  token.offset = at_;
  const char first = peek();
  if (at_ == text_.size()) {
    token.kind = Token::Kind::end;
  } else if (is_digit(first) || (operand_expected && first == '-' && is_digit(peek(1)))) {
    token.kind = Token::Kind::number;
    token.number = read_number();
  } else if (first == '\'' || first == '"' || first == '`') {
    read_quoted(token);
  } else if (std::string_view("()[]{},|").find(first) != std::string_view::npos) {
    token.kind = Token::Kind::punctuation;
    token.text = text_[at_++];
  } else {
    read_name(token);
  }
  if (is_lenient && token.kind == Token::Kind::atom && (token.is_quoted || is_word(token.text)))
    skip_layout();
  token.opens_arguments = peek() == '(';
}

void Lexer::read_name(Token& token) {
  const char32_t first = next_character(text_, at_);
  if (is_alphanumeric(first)) {
    skip_while(is_alphanumeric);
    if (starts_variable(first)) token.kind = Token::Kind::variable;
  } else if (is_graphic(first)) {
    read_graphic(token);
  } else if (first != '!' && first != ';') {
    fail(token.offset, "this character cannot stand outside quotes");
  }
  token.text = text_.substr(token.offset, at_ - token.offset);
}

/// The first character has been read.
void Lexer::read_graphic(Token& token) {
  const std::string_view rest = text_.substr(token.offset);
  std::size_t after = at_;
  if (rest.front() == '.' &&
      (is_lenient || at_end() || peek() == '%' || is_layout(next_character(text_, after)))) {
    token.kind = Token::Kind::full_stop;
  } else if (!is_lenient) {
    skip_while(is_graphic);
  } else if (rest.starts_with(":-") || rest.starts_with("\\+")) {
    ++at_;
  } else {
    skip_while([](char32_t character) { return character != '-' && is_graphic(character); });
  }
}

void Lexer::read_quoted(Token& token) {
  const char quote = text_[at_++];
  token.kind = quote == '\'' ? Token::Kind::atom : quote == '"' ? Token::Kind::string : Token::Kind::codes;
  token.is_quoted = true;
  std::optional<std::size_t> bad_escape;
  while (peek() != quote || peek(1) == quote) {
    if (at_ == text_.size()) {
      at_ = std::min(text_.find('\n', token.offset), text_.size());
      fail(token.offset, "this quote is never closed");
    }
    const std::size_t start = at_;
    const char32_t character = next_character(text_, at_);
    if (character != '\\') {
      append_character(token.text, character);
      if (text_[start] == quote) ++at_;
    } else if (!read_escape(token.text) && !bad_escape) {
      bad_escape = start;
    }
  }
  ++at_;
  if (bad_escape) fail(*bad_escape, "Prolog has no such escape; write a backslash as \\\\");
}

bool Lexer::read_escape(std::string& text) {
  constexpr std::string_view letters = "abtnvfres\\'\"`";
  constexpr std::string_view meanings = "\a\b\t\n\v\f\r\x1B \\'\"`";
  const char letter = peek();
  if (const std::size_t known = letters.find(letter); known != std::string_view::npos) {
    ++at_;
    text += meanings[known];
    return true;
  }
  if (letter == '\n' || letter == '\r' || letter == 'c') {
    at_ += letter == '\r' && peek(1) == '\n' ? 2 : 1;
    skip_while(letter == 'c' ? is_layout : [](char32_t blank) { return blank != '\n' && is_layout(blank); });
    return true;
  }
  const std::size_t width = letter == 'u' ? 4 : letter == 'U' ? 8 : 0;
  const int radix = width > 0 || letter == 'x' ? 16 : 8;
  if (radix == 16) ++at_;
  const std::string_view digits = text_.substr(at_, width > 0 ? width : std::string_view::npos);
  std::uint32_t code = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), code, radix);
  const auto length = static_cast<std::size_t>(end - digits.data());
  at_ += length;
  if (width == 0 && length > 0 && peek() == '\\') ++at_;
  if (error != std::errc() || length < width || code > last_character) return false;
  append_character(text, code);
  return true;
}

/// Gives nothing if the value has more than 64 bits.
std::optional<std::uint64_t> Lexer::read_digits(int radix) {
  std::uint64_t value = 0;
  bool overflows = false;
  for (; digit_value(peek()) < radix; at_ += peek(1) == '_' && digit_value(peek(2)) < radix ? 2 : 1) {
    overflows |= __builtin_mul_overflow(value, radix, &value);
    overflows |= __builtin_add_overflow(value, digit_value(peek()), &value);
  }
  return overflows ? std::nullopt : std::optional(value);
}

Number Lexer::read_character_code() {
  const std::size_t start = at_;
  at_ += 2;
  if (at_ == text_.size()) fail(start, "a character must follow 0'");
  const char32_t character = next_character(text_, at_);
  if (character == '\'' && peek() == '\'') ++at_;
  if (character != '\\') return Number::of(std::int64_t{character});
  std::string escaped;
  if (!read_escape(escaped) || escaped.empty()) fail(start, "Prolog has no such escape");
  std::size_t first = 0;
  return Number::of(std::int64_t{next_character(escaped, first)});
}

/// Reads what makes the digits from `start` a float, if anything does.
std::optional<double> Lexer::read_fraction(std::size_t start) {
  const std::size_t point = at_;
  if (peek() == '.' && is_digit(peek(1))) {
    ++at_;
    skip_while(is_digit);
    const std::string_view special = text_.substr(start, at_ - start + 3);
    if (special == "1.0Inf" || special == "1.5NaN") {
      at_ += 3;
      return special == "1.0Inf" ? std::numeric_limits<double>::infinity()
                                 : std::numeric_limits<double>::quiet_NaN();
    }
  }
  const std::size_t sign = peek(1) == '+' || peek(1) == '-' ? 1 : 0;
  if ((peek() == 'e' || peek() == 'E') && is_digit(peek(1 + sign))) {
    at_ += 1 + sign;
    skip_while(is_digit);
  }
  if (at_ == point) return std::nullopt;
  double value = 0;
  const auto [end, error] = std::from_chars(text_.data() + start, text_.data() + at_, value);
  if (error != std::errc() || end != text_.data() + at_) fail(start, "this number does not fit in a float");
  return value;
}

Number Lexer::read_number() {
  const bool is_negative = peek() == '-';
  if (is_negative) ++at_;
  const std::size_t start = at_;
  if (peek() == '0' && peek(1) == '\'')
    return Number::of(read_character_code().integer * (is_negative ? -1 : 1));
  const int marked_radix = peek(1) == 'x' ? 16 : peek(1) == 'o' ? 8 : peek(1) == 'b' ? 2 : 0;
  std::optional<std::uint64_t> size;
  if (peek() == '0' && digit_value(peek(2)) < marked_radix) {
    at_ += 2;
    size = read_digits(marked_radix);
  } else {
    size = read_digits(10);
    if (peek() == '\'' && size && *size <= largest_radix && digit_value(peek(1)) < static_cast<int>(*size)) {
      ++at_;
      size = read_digits(static_cast<int>(*size));
    } else if (const std::optional<double> real = read_fraction(start)) {
      return Number::of(is_negative ? -*real : *real);
    }
  }
  if (!size || *size > std::uint64_t{INT64_MAX} + (is_negative ? 1 : 0))
    fail(start, std::string(beyond_64_bits));
  return Number::of(static_cast<std::int64_t>(is_negative ? 0 - *size : *size));
}

std::optional<Number> parse_number(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  const std::size_t sign = text.starts_with('-') ? 1 : 0;
  if (text.size() <= sign || !is_digit(text[sign])) return std::nullopt;
  Lexer lexer(text, base::SourceId::none);
  Token token;
  try {
    lexer.next(token, true);
  } catch (const base::InputError& error) {
    if (error.what() == beyond_64_bits) throw;
    return std::nullopt;
  }
  return lexer.at_end() ? std::optional(token.number) : std::nullopt;
}

}  // namespace surmise::prolog
