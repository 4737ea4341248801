// Reads and writes UTF-8, a character at a time.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace surmise::base {

inline constexpr char32_t last_code_point = 0x10FFFF;

/// Half of a pair in UTF-16, which is no character by itself.
inline bool is_surrogate(char32_t code) {
  return code >= 0xD800 && code < 0xE000;
}

struct Utf8Sequence {
  char32_t code;
  std::size_t length;  ///< in bytes
};

/// Prolog's atoms may hold any code point, and valid UTF-8 holds no surrogate.
enum class Surrogates { refuse, accept };

/// The sequence that `text` starts with. There is none if it is cut short, overlong or out of range.
std::optional<Utf8Sequence> read_utf8(std::string_view text, Surrogates surrogates = Surrogates::refuse);
void append_utf8(std::string& text, char32_t code);

}  // namespace surmise::base
