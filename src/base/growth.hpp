// Vectors that grow within the budget.
#pragma once

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <vector>

#include "base/budget.hpp"

namespace surmise::base {

/// Touching gigabytes for the first time takes longer than a deadline may be overrun, so large
/// vectors are filled this many elements at a time.
inline constexpr std::size_t fill_stride = std::size_t{1} << 18;

/// Makes room for `extra` more elements.
template <class T>
void make_room(std::vector<T>& vector, std::size_t extra, const Budget& budget) {
  constexpr std::size_t least_bytes = 32;
  if (vector.size() + extra <= vector.capacity()) return;
  budget.expect(vector.size() * sizeof(T));
  std::vector<T> larger;
  larger.reserve(std::max({vector.size() + extra, 2 * vector.size(), least_bytes / sizeof(T)}));
  while (larger.size() < vector.size()) {
    if (!larger.empty()) budget.check();
    const auto from = std::make_move_iterator(vector.data() + larger.size());
    larger.insert(larger.end(), from, from + std::min(fill_stride, vector.size() - larger.size()));
  }
  vector = std::move(larger);
}

}  // namespace surmise::base
