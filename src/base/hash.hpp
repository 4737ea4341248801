// Hashing of words and of sequences of them.
#pragma once

#include <cstddef>
#include <cstdint>

namespace surmise::base {

constexpr std::uint64_t hash_step(std::uint64_t hash, std::uint64_t word) {
  hash = (hash ^ word) * 0x9E3779B97F4A7C15ULL + 1;
  return hash ^ (hash >> 32);
}

/// For ranges of integers or enumerations.
struct RangeHash {
  template <class Range>
  std::size_t operator()(const Range& range) const {
    std::uint64_t hash = 0;
    for (const auto& element : range) hash = hash_step(hash, static_cast<std::uint64_t>(element));
    return hash;
  }
};

}  // namespace surmise::base
