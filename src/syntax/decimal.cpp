#include "syntax/decimal.hpp"

#include <algorithm>

namespace surmise::syntax {

std::string canonical_decimal(std::string_view text) {
  const bool negative = text.starts_with('-');
  text.remove_prefix(negative ? 1 : 0);
  while (text.size() > 1 && text[0] == '0' && text[1] != '.') text.remove_prefix(1);
  if (text.find('.') != std::string_view::npos) {
    while (text.ends_with('0')) text.remove_suffix(1);
    if (text.ends_with('.')) text.remove_suffix(1);
  }
  return (negative && text != "0" ? "-" : "") + std::string(text);
}

std::strong_ordering compare_decimals(std::string_view left, std::string_view right) {
  if (left.starts_with('-') != right.starts_with('-'))
    return right.starts_with('-') <=> left.starts_with('-');
  if (left.starts_with('-')) return compare_decimals(right.substr(1), left.substr(1));
  const auto whole_digits = [](std::string_view text) { return std::min(text.find('.'), text.size()); };
  const std::strong_ordering by_size = whole_digits(left) <=> whole_digits(right);
  return by_size != 0 ? by_size : left <=> right;
}

}  // namespace surmise::syntax
