#include "learn/sweep/row_index.hpp"

#include <algorithm>
#include <array>

namespace surmise::learn::sweep {

RowIndex::RowIndex(const Sketch& sketch, std::uint32_t level, std::span<const std::uint32_t> variables,
                   bool is_shared)
    : keys_(variables.size() + 1) {
  const std::size_t size = sketch.data.levels[level].size;
  std::size_t range = 0;
  if (is_shared && variables.size() == 1) {
    const auto [least, greatest] = std::ranges::minmax(sketch.values[variables[0]]);
    least_ = static_cast<join::Value>(least);
    range = std::size_t{static_cast<join::Value>(greatest) - least_} + 1;
    is_direct_ = range <= 2 * size;
  }
  base::Ticker ticker(sketch.budget);
  std::vector<std::uint32_t> numbers;
  std::array<join::Value, task::most_slots + 1> key{};
  for (RowNumber row = 0; row < size; ++row) {
    ticker.tick();
    key[0] = is_shared ? 0 : sketch.row_worlds[level][row];
    for (std::size_t i = 0; i < variables.size(); ++i)
      key[i + 1] = static_cast<join::Value>(sketch.values[variables[i]][row]);
    numbers.push_back(is_direct_ ? key[1] - least_ : keys_.insert(key.data()));
  }
  rows_ = base::IndexLists::group(is_direct_ ? range : keys_.size(), [&](auto add) {
    for (RowNumber row = 0; row < size; ++row) add(numbers[row], row);
  });
}

}  // namespace surmise::learn::sweep
