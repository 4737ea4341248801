// Debian's emscripten has version 13 of libc++, which lacks parts of the C++20 library. Every source of the
// WebAssembly build starts with this file, which adds those that Surmise uses, so that no other file need
// know.
#pragma once

#include <version>

#if defined(_LIBCPP_VERSION) && _LIBCPP_VERSION < 14000

#include <array>
#include <atomic>
#include <bit>
#include <cerrno>
#include <charconv>
#include <cmath>
#include <compare>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>
#include <vector>

#include "wasm/module/cxx20/ranges.hpp"

namespace std {

template <class To, class From>
constexpr To bit_cast(const From& from) noexcept {
  return __builtin_bit_cast(To, from);
}

template <class Array>
unique_ptr<Array> make_unique_for_overwrite(size_t size) {
  return unique_ptr<Array>(new remove_extent_t<Array>[size]);
}

/// The module has one thread.
template <class Value>
class atomic_ref {
 public:
  explicit atomic_ref(Value& value) : value_(&value) {}
  Value load(memory_order = memory_order_seq_cst) const { return *value_; }
  void store(Value value, memory_order = memory_order_seq_cst) const { *value_ = value; }

 private:
  Value* value_;
};

// Argument-dependent lookup finds these in `std` too. Where the library has a `<` of its own, that one wins.

inline strong_ordering operator<=>(string_view left, string_view right) {
  return left.compare(right) <=> 0;
}

template <class First, class Second>
auto operator<=>(const pair<First, Second>& left, const pair<First, Second>& right)
    -> common_comparison_category_t<decltype(left.first <=> right.first),
                                    decltype(left.second <=> right.second)> {
  if (const auto order = left.first <=> right.first; order != 0) return order;
  return left.second <=> right.second;
}

template <class Value>
auto operator<=>(const optional<Value>& left, const optional<Value>& right) -> decltype(*left <=> *right) {
  if (left && right) return *left <=> *right;
  return left.has_value() <=> right.has_value();
}

template <class Range>
auto surmise_compare(const Range& left, const Range& right) -> decltype(left[0] <=> right[0]) {
  for (size_t i = 0; i < left.size() && i < right.size(); ++i) {
    if (const auto order = left[i] <=> right[i]; order != 0) return order;
  }
  return left.size() <=> right.size();
}

template <class Value>
auto operator<=>(const vector<Value>& left, const vector<Value>& right) -> decltype(left[0] <=> right[0]) {
  return surmise_compare(left, right);
}

template <class Value, size_t size>
auto operator<=>(const array<Value, size>& left, const array<Value, size>& right)
    -> decltype(left[0] <=> right[0]) {
  return surmise_compare(left, right);
}

/// Unlike this function, strtod takes leading spaces, a plus sign and hexadecimal, and needs a zero at the
/// end.
inline from_chars_result from_chars(const char* first, const char* last, double& value) {
  string text(first, last);
  text.resize(min(text.find_first_of("xX \t\n\v\f\r"), text.size()));
  char* end = nullptr;
  errno = 0;
  const double number = strtod(text.c_str(), &end);
  if (end == text.c_str() || text.front() == '+') return {first, errc::invalid_argument};
  const char* const stop = first + (end - text.c_str());
  if (errno == ERANGE && (number == 0 || isinf(number))) return {stop, errc::result_out_of_range};
  value = number;
  return {stop, errc{}};
}

/// Writes the fewest digits that read back as the same number.
inline to_chars_result to_chars(char* first, char* last, double value, chars_format format) {
  for (int digits = 0;; ++digits) {
    const int length =
        snprintf(first, last - first, format == chars_format::fixed ? "%.*f" : "%.*e", digits, value);
    if (length >= last - first) return {last, errc::value_too_large};
    if (!isfinite(value) || strtod(first, nullptr) == value) return {first + length, errc{}};
  }
}

}  // namespace std

#endif
