// Guesses which known name a misspelt one was meant to be.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace surmise::base {

/// The fewest insertions, deletions, replacements and swaps of neighbours, regardless of case.
std::size_t edit_distance(std::string_view left, std::string_view right);

/// The first of the nearest names, if it is near enough to be a slip.
std::optional<std::string_view> nearest_name(std::string_view word, std::span<const std::string_view> names);

/// "; did you mean 'NAME'?" to end a message with, or nothing.
std::string did_you_mean(std::string_view word, std::span<const std::string_view> names);

/// ASCII letters only, so that the locale plays no part.
constexpr char lower_case(char letter) {
  return letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
}

}  // namespace surmise::base
