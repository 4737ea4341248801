// A number stays text, so that none is rounded.
#include "formats/table/numbers.hpp"

#include <algorithm>
#include <charconv>

namespace surmise::formats::table {
namespace {

/// A little more than a double can have.
constexpr int most_exponent = 400;

constexpr std::string_view full_width = "\xEF\xBC";

std::string_view take_digits(std::string_view& text) {
  const auto end = std::ranges::find_if(text, [](char letter) { return letter < '0' || letter > '9'; });
  const std::string_view digits = text.substr(0, end - text.begin());
  text.remove_prefix(digits.size());
  return digits;
}

bool take_prefix(std::string_view& text, std::string_view prefix) {
  if (prefix.empty() || !text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

/// Returns whether it is a minus, which may be the typographic one.
bool take_sign(std::string_view& text) {
  return !take_prefix(text, "+") && (take_prefix(text, "-") || take_prefix(text, "\xE2\x88\x92"));
}

std::optional<int> take_exponent(std::string_view& text) {
  if (!take_prefix(text, "e") && !take_prefix(text, "E")) return 0;
  const bool negative = take_sign(text);
  const std::string_view digits = take_digits(text);
  int exponent = 0;
  const std::errc error = std::from_chars(digits.data(), digits.data() + digits.size(), exponent).ec;
  if (error != std::errc() || exponent > most_exponent) return std::nullopt;
  return negative ? -exponent : exponent;
}

/// The full-width forms of East Asian keyboards, from U+FF01 to U+FF3F, become the ASCII that they stand for.
std::string narrowed(std::string_view text) {
  std::string narrow;
  while (!text.empty()) {
    const bool is_wide = text.size() > 2 && take_prefix(text, full_width);
    narrow += is_wide ? static_cast<char>((text[0] & 0x3F) + ' ') : text[0];
    text.remove_prefix(1);
  }
  return narrow;
}

}  // namespace

std::optional<std::string> plain_number(std::string_view cell, NumberStyle style) {
  const std::string narrow = cell.find(full_width) == std::string_view::npos ? "" : narrowed(cell);
  if (!narrow.empty()) cell = narrow;
  const bool negative = take_sign(cell);
  std::string digits(take_digits(cell));
  const bool may_be_grouped = !digits.empty() && digits.size() <= 3 && digits[0] != '0';
  while (may_be_grouped && take_prefix(cell, style.grouping)) {
    const std::string_view group = take_digits(cell);
    if (group.size() != 3) return std::nullopt;
    digits += group;
  }
  std::ptrdiff_t point = std::ssize(digits);
  if (take_prefix(cell, {&style.point, 1})) digits += take_digits(cell);
  const std::optional<int> exponent = take_exponent(cell);
  if (digits.empty() || !exponent || !cell.empty()) return std::nullopt;
  point += *exponent;
  if (point < 1) digits.insert(0, static_cast<std::size_t>(1 - point), '0');
  const auto whole = static_cast<std::size_t>(std::max<std::ptrdiff_t>(point, 1));
  if (whole < digits.size()) digits.insert(whole, 1, '.');
  if (whole > digits.size()) digits.resize(whole, '0');
  digits.erase(0, std::min(digits.find_first_not_of('0'), whole - 1));
  return negative ? '-' + digits : digits;
}

bool has_doubtful_mark(std::string_view cell, char mark) {
  take_sign(cell);
  const std::string_view whole = take_digits(cell);
  return !whole.empty() && whole.size() <= 3 && whole[0] != '0' && take_prefix(cell, {&mark, 1}) &&
         take_digits(cell).size() == 3 && cell.empty();
}

}  // namespace surmise::formats::table
