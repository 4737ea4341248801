// Decodes character by character, but hands plain ASCII through untouched.
#include "formats/decode.hpp"

#include <array>
#include <optional>
#include <string_view>
#include <utility>

#include "base/utf8.hpp"

namespace surmise::formats {
namespace {

constexpr char32_t byte_order_mark = 0xFEFF;
constexpr char32_t end_of_file_mark = 0x1A;

/// From 0x80 to 0x9F; the rest is Latin-1.
constexpr std::array<char16_t, 32> windows_1252 = {
    0x20AC, 0x81,   0x201A, 0x192,  0x201E, 0x2026, 0x2020, 0x2021, 0x2C6,  0x2030, 0x160,
    0x2039, 0x152,  0x8D,   0x17D,  0x8F,   0x90,   0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
    0x2013, 0x2014, 0x2DC,  0x2122, 0x161,  0x203A, 0x153,  0x9D,   0x17E,  0x178};

bool is_character(char32_t code) {
  return code != 0 && code <= base::last_code_point && !base::is_surrogate(code);
}

bool is_odd_space(char32_t code) {
  return code == 0xA0 || (code >= 0x2000 && code <= 0x200A) || code == 0x202F || code == 0x3000;
}

bool is_invisible(char32_t code) {
  return code == byte_order_mark || code == 0x200B || code == 0x2060;
}

bool is_plain(std::string_view bytes) {
  // No early exit, so that the loop is vectorised.
  unsigned char odd = 0;
  for (const char byte : bytes) {
    odd |= static_cast<unsigned char>((static_cast<signed char>(byte) <= 0) | (byte == '\r') |
                                      (byte == end_of_file_mark));
  }
  return odd == 0;
}

struct Encoding {
  std::size_t width = 1;
  bool big_endian = false;
};

/// Without a byte-order mark, the zero bytes of a first character below 256 tell.
Encoding encoding_of(std::string_view bytes) {
  using namespace std::string_view_literals;
  if (bytes.starts_with("\0\0"sv)) return {4, true};
  if (bytes.size() >= 4 && bytes.substr(2, 2) == "\0\0"sv) return {4, false};
  if (bytes.starts_with("\xFE\xFF") || bytes.starts_with('\0')) return {2, true};
  if (bytes.starts_with("\xFF\xFE") || (bytes.size() >= 2 && bytes[1] == '\0')) return {2, false};
  return {};
}

class Characters {
 public:
  explicit Characters(std::string_view bytes) : rest_(bytes), encoding_(encoding_of(bytes)) {}

  bool done() const { return rest_.empty(); }

  /// Whatever is malformed fails `is_character`.
  char32_t next() {
    if (encoding_.width == 1) return next_narrow();
    const char32_t first = next_unit();
    if (encoding_.width == 4 || !base::is_surrogate(first)) return first;
    const char32_t second = next_unit();
    if (first >= 0xDC00 || second < 0xDC00 || !base::is_surrogate(second)) return 0;
    return 0x10000 + ((first - 0xD800) << 10) + (second - 0xDC00);
  }

 private:
  char32_t byte(std::size_t i) const { return static_cast<unsigned char>(rest_[i]); }

  char32_t next_unit() {
    const std::size_t width = encoding_.width;
    if (rest_.size() < width) return 0;
    char32_t unit = 0;
    for (std::size_t i = 0; i < width; ++i) unit = unit << 8 | byte(encoding_.big_endian ? i : width - 1 - i);
    rest_.remove_prefix(width);
    return unit;
  }

  char32_t next_narrow() {
    const char32_t lead = byte(0);
    if (const std::optional<base::Utf8Sequence> sequence = base::read_utf8(rest_)) {
      rest_.remove_prefix(sequence->length);
      return sequence->code;
    }
    rest_.remove_prefix(1);
    return lead >= 0x80 && lead < 0xA0 ? windows_1252[lead - 0x80] : lead;
  }

  std::string_view rest_;
  Encoding encoding_;
};

/// Collects the clean text. What stands between quotes is data, and keeps its spaces.
class Writer {
 public:
  void add(char32_t code) {
    const char32_t previous = std::exchange(previous_, code);
    if (code == '\n' && previous == '\r') return;
    if (code == '\r') code = '\n';
    follow_quotes(code, previous);
    if (quote_ == 0 && is_invisible(code)) return;
    base::append_utf8(text_, quote_ == 0 && is_odd_space(code) ? ' ' : code);
  }

  std::string take() { return std::move(text_); }

 private:
  void follow_quotes(char32_t code, char32_t previous) {
    const bool escaped = std::exchange(escaped_, false);
    if (code == '\n') {
      quote_ = 0;
    } else if (quote_ == 0) {
      // After a name, an apostrophe is a prime.
      const bool opens_atom = code == '\'' && (previous == '(' || previous == ',' || previous == ' ');
      if (code == '"' || opens_atom) quote_ = code;
    } else if (!escaped) {
      escaped_ = code == '\\';
      if (code == quote_) quote_ = 0;
    }
  }

  std::string text_;
  char32_t previous_ = 0;
  char32_t quote_ = 0;
  bool escaped_ = false;
};

}  // namespace

Decoded decode(std::string bytes, const base::Budget& budget) {
  if (is_plain(bytes)) return {std::move(bytes)};
  budget.expect(2 * bytes.size());
  base::Ticker ticker(budget);
  Writer writer;
  for (Characters characters(bytes); !characters.done(); ticker.tick()) {
    const char32_t code = characters.next();
    if (!is_character(code)) return {writer.take(), false};
    if (code != end_of_file_mark || !characters.done()) writer.add(code);
  }
  return {writer.take()};
}

}  // namespace surmise::formats
