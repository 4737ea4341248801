#include "base/utf8.hpp"

#include <array>
#include <bit>

namespace surmise::base {

std::optional<Utf8Sequence> read_utf8(std::string_view text, Surrogates surrogates) {
  constexpr std::array<char32_t, 5> least_of_length = {0, 0, 0x80, 0x800, 0x10000};
  if (text.empty()) return std::nullopt;
  const auto lead = static_cast<unsigned char>(text.front());
  const auto length = static_cast<std::size_t>(std::countl_one(lead));
  if (length == 0) return Utf8Sequence{lead, 1};
  if (length == 1 || length > 4 || text.size() < length) return std::nullopt;
  char32_t code = lead & (0x7FU >> length);
  for (const char byte : text.substr(1, length - 1)) {
    if ((byte & 0xC0) != 0x80) return std::nullopt;
    code = code << 6 | (byte & 0x3F);
  }
  if (code < least_of_length[length] || code > last_code_point) return std::nullopt;
  if (surrogates == Surrogates::refuse && is_surrogate(code)) return std::nullopt;
  return Utf8Sequence{code, length};
}

void append_utf8(std::string& text, char32_t code) {
  if (code < 0x80) return text.push_back(static_cast<char>(code));
  const int tail = code < 0x800 ? 1 : (code < 0x10000 ? 2 : 3);
  text.push_back(static_cast<char>(0xFF80U >> tail | code >> (6 * tail)));
  for (int i = tail; i-- > 0;) text.push_back(static_cast<char>(0x80 | (code >> (6 * i) & 0x3F)));
}

}  // namespace surmise::base
