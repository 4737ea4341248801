// Edit distance by dynamic programming over three rows.
#include "base/spelling.hpp"

#include <algorithm>
#include <numeric>
#include <vector>

namespace surmise::base {

std::size_t edit_distance(std::string_view left, std::string_view right) {
  const auto same = [&](std::size_t i, std::size_t j) {
    return lower_case(left[i - 1]) == lower_case(right[j - 1]);
  };
  std::vector<std::size_t> older(right.size() + 1);
  std::vector<std::size_t> old(right.size() + 1);
  std::vector<std::size_t> row(right.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= left.size(); ++i) {
    older.swap(old);
    old.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= right.size(); ++j) {
      row[j] = std::min({old[j] + 1, row[j - 1] + 1, old[j - 1] + (same(i, j) ? 0 : 1)});
      if (i > 1 && j > 1 && same(i, j - 1) && same(i - 1, j)) row[j] = std::min(row[j], older[j - 2] + 1);
    }
  }
  return row.back();
}

std::optional<std::string_view> nearest_name(std::string_view word, std::span<const std::string_view> names) {
  // The work is quadratic in the length, and nobody types a longer name by hand.
  constexpr std::size_t longest_word = 100;
  if (word.size() > longest_word) return std::nullopt;
  std::optional<std::string_view> nearest;
  std::size_t too_far = (word.size() + 1) / 3 + 1;
  for (const std::string_view name : names) {
    if (name.size() >= word.size() + too_far) continue;
    const std::size_t distance = edit_distance(word, name);
    if (distance < too_far) {
      too_far = distance;
      nearest = name;
    }
  }
  return nearest;
}

std::string did_you_mean(std::string_view word, std::span<const std::string_view> names) {
  const std::optional<std::string_view> nearest = nearest_name(word, names);
  return nearest ? "; did you mean '" + std::string(*nearest) + "'?" : "";
}

}  // namespace surmise::base
