#include "learn/sweep/dataset.hpp"

#include <algorithm>

namespace surmise::learn::sweep {

void Level::add_lane(base::Bits rows) {
  const std::size_t lane = lanes_used++;
  lanes.resize(blocks() * words());
  const std::size_t start = lane / base::lane_count * words();
  for (std::size_t i = 0; i < rows.size(); ++i) lanes[start + i][lane % base::lane_count] = rows[i];
}

std::size_t Dataset::narrow(const Test& test, Step step, Bitset& passing) const {
  const auto rung = std::ranges::lower_bound(test.rungs, step);
  const std::size_t lane = test.first_lane + static_cast<std::size_t>(rung - test.rungs.begin());
  const std::span<const base::Lanes> block = levels[test.level].block(lane / base::lane_count);
  for (std::size_t i = 0; i < passing.size(); ++i) passing[i] &= block[i][lane % base::lane_count];
  if (*rung == step) return passing.size();
  const std::span<const RowNumber> beyond = test.rows_between(step + 1, *rung + 1);
  for (const RowNumber row : beyond) base::clear_bit(passing, row);
  return passing.size() + beyond.size();
}

double Dataset::weight_of(base::Bits some) const {
  double total = 0;
  Bitset common;
  for (const Plane& plane : planes) {
    common = plane.rows;
    base::and_into(common, some);
    total += plane.weight * static_cast<double>(base::count(common));
  }
  return total;
}

Bitset full_bitset(std::size_t size) {
  Bitset bits(base::words_for(size), ~std::uint64_t{0});
  if (size % 64 != 0) bits.back() >>= 64 - size % 64;
  return bits;
}

}  // namespace surmise::learn::sweep
