// UTF-8, and the classes of characters that Prolog's syntax tells apart. They do not depend on a locale.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "base/utf8.hpp"

namespace surmise::prolog {

inline constexpr char32_t last_character = base::last_code_point;

char32_t next_wide_character(std::string_view text, std::size_t& at);
/// Reads the character at `at` and moves past it. A byte that starts no valid sequence stands for itself.
inline char32_t next_character(std::string_view text, std::size_t& at) {
  return static_cast<unsigned char>(text[at]) < 0x80 ? static_cast<char32_t>(text[at++])
                                                     : next_wide_character(text, at);
}
inline void append_character(std::string& text, char32_t character) {
  character < 0x80 ? text.push_back(static_cast<char>(character)) : base::append_utf8(text, character);
}

/// These know the cases of the Latin, Greek and Cyrillic alphabets.
char32_t to_lower(char32_t character);
char32_t to_upper(char32_t character);

inline bool is_digit(char32_t character) {
  return character >= '0' && character <= '9';
}
bool is_layout(char32_t character);
/// What atoms such as `=..` are made of.
bool is_graphic(char32_t character);
/// A letter, a digit or the underscore.
bool is_alphanumeric(char32_t character);
inline bool starts_variable(char32_t character) {
  return character == '_' || to_lower(character) != character;
}
/// Whether the text is an atom of letters and digits that needs no quotes.
bool is_word(std::string_view text);

}  // namespace surmise::prolog
