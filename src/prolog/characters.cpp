#include "prolog/characters.hpp"

#include <array>

namespace surmise::prolog {
namespace {

/// Every `stride`th character from `first` to `last` is a capital, whose small letter is `distance` later.
struct Capitals {
  char32_t first;
  char32_t last;
  char32_t stride;
  int distance;

  bool contains(char32_t character) const {
    return character >= first && character <= last && (character - first) % stride == 0;
  }
};

constexpr auto capitals = std::to_array<Capitals>({
    {0xC0, 0xD6, 1, 32},     {0xD8, 0xDE, 1, 32},   {0x100, 0x12E, 2, 1},    {0x132, 0x136, 2, 1},
    {0x139, 0x147, 2, 1},    {0x14A, 0x176, 2, 1},  {0x178, 0x178, 1, -121}, {0x179, 0x17D, 2, 1},
    {0x1CD, 0x1DB, 2, 1},    {0x1DE, 0x1EE, 2, 1},  {0x1F8, 0x21E, 2, 1},    {0x386, 0x386, 1, 38},
    {0x388, 0x38A, 1, 37},   {0x38C, 0x38C, 1, 64}, {0x38E, 0x38F, 1, 63},   {0x391, 0x3A1, 1, 32},
    {0x3A3, 0x3AB, 1, 32},   {0x400, 0x40F, 1, 80}, {0x410, 0x42F, 1, 32},   {0x460, 0x480, 2, 1},
    {0x48A, 0x4BE, 2, 1},    {0x4D0, 0x52E, 2, 1},  {0x1E00, 0x1E94, 2, 1},  {0x1EA0, 0x1EFE, 2, 1},
    {0x130, 0x130, 1, -199},
});

}  // namespace

char32_t next_wide_character(std::string_view text, std::size_t& at) {
  const auto sequence = base::read_utf8(text.substr(at), base::Surrogates::accept);
  if (!sequence) return static_cast<unsigned char>(text[at++]);
  at += sequence->length;
  return sequence->code;
}

char32_t to_lower(char32_t character) {
  if (character < 0x80) return character >= 'A' && character <= 'Z' ? character + ('a' - 'A') : character;
  for (const Capitals& range : capitals) {
    if (range.contains(character)) return character + range.distance;
  }
  return character;
}

char32_t to_upper(char32_t character) {
  if (character < 0x80) return character >= 'a' && character <= 'z' ? character - ('a' - 'A') : character;
  for (const Capitals& range : capitals) {
    if (range.contains(character - range.distance)) return character - range.distance;
  }
  return character;
}

bool is_layout(char32_t character) {
  if (character < 0x80) return character == ' ' || (character >= '\t' && character <= '\r');
  return character == 0xA0 || (character >= 0x2000 && character <= 0x200A) || character == 0x2028 ||
         character == 0x2029 || character == 0x3000 || character == 0xFEFF;
}

bool is_graphic(char32_t character) {
  if (character < 0x80) {
    return std::string_view("+-*/\\^<>=~:.?@#&$").find(static_cast<char>(character)) !=
           std::string_view::npos;
  }
  const bool is_latin_letter = character == 0xAA || character == 0xB5 || character == 0xBA;
  return (character > 0xA0 && character < 0xC0 && !is_latin_letter) || character == 0xD7 ||
         character == 0xF7 || (character >= 0x2010 && character <= 0x2BFF && !is_layout(character)) ||
         (character >= 0x1F000 && character <= 0x1FAFF);
}

bool is_alphanumeric(char32_t character) {
  if (character >= 0x80) return character > 0xA0 && !is_graphic(character) && !is_layout(character);
  return is_digit(character) || character == '_' || ((character | 32) >= 'a' && (character | 32) <= 'z');
}

bool is_word(std::string_view text) {
  for (std::size_t at = 0; at < text.size();) {
    const bool is_first = at == 0;
    const char32_t character = next_character(text, at);
    if (!is_alphanumeric(character)) return false;
    if (is_first && (is_digit(character) || starts_variable(character))) return false;
  }
  return !text.empty();
}

}  // namespace surmise::prolog
