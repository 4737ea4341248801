// Operations on bitsets held as words. A few words are handled inline; longer rows go to the widest
// vector unit that the processor has, so one binary runs on any x86-64 and on everything else.
// Where a function takes two rows, the second is at least as long as the first.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

namespace surmise::base {

using Bits = std::span<const std::uint64_t>;
using MutableBits = std::span<std::uint64_t>;

/// The same word of eight bitsets. Bitsets that are stored as a run of these meet a mask all at once, with no
/// sum across a vector.
constexpr std::size_t lane_count = 8;
struct alignas(64) Lanes : std::array<std::uint64_t, lane_count> {};

/// A word of a bitset whose empty words are left out.
struct MaskWord {
  std::size_t place = 0;
  std::uint64_t bits = 0;
};

/// One implementation of every operation.
struct Kernels {
  std::string_view name;
  std::size_t (*count)(const std::uint64_t*, std::size_t);
  bool (*intersects)(const std::uint64_t*, const std::uint64_t*, std::size_t);
  bool (*is_subset)(const std::uint64_t*, const std::uint64_t*, std::size_t);
  void (*and_into)(std::uint64_t*, const std::uint64_t*, std::size_t);
  void (*count_lanes)(const Lanes*, const MaskWord*, std::size_t, Lanes&);
};

/// Those that this processor runs, from the portable one to the widest.
std::vector<Kernels> supported_kernels();
/// The widest, unless the environment variable SURMISE_KERNELS names another that is supported.
const Kernels& kernels();

/// Up to this many words, a call through the table costs more than it saves.
constexpr std::size_t inline_words = 4;

constexpr std::size_t words_for(std::size_t bits) {
  return (bits + 63) / 64;
}

inline bool test_bit(Bits a, std::size_t bit) {
  return ((a[bit / 64] >> (bit % 64)) & 1) != 0;
}

inline void clear_bit(MutableBits a, std::size_t bit) {
  a[bit / 64] &= ~(std::uint64_t{1} << (bit % 64));
}
inline void set_bit(MutableBits a, std::size_t bit) {
  a[bit / 64] |= std::uint64_t{1} << (bit % 64);
}

/// Never inline: baseline x86-64 has no instruction that counts bits.
inline std::size_t count(Bits a) {
  return kernels().count(a.data(), a.size());
}

inline bool intersects(Bits a, Bits b) {
  if (a.size() > inline_words) return kernels().intersects(a.data(), b.data(), a.size());
  std::uint64_t common = 0;
  for (std::size_t i = 0; i < a.size(); ++i) common |= a[i] & b[i];
  return common != 0;
}

inline bool any(Bits a) {
  return intersects(a, a);
}

/// Whether every bit of `a` is in `b`.
inline bool is_subset(Bits a, Bits b) {
  if (a.size() > inline_words) return kernels().is_subset(a.data(), b.data(), a.size());
  std::uint64_t extra = 0;
  for (std::size_t i = 0; i < a.size(); ++i) extra |= a[i] & ~b[i];
  return extra == 0;
}

inline void and_into(MutableBits target, Bits source) {
  if (target.size() > inline_words) return kernels().and_into(target.data(), source.data(), target.size());
  for (std::size_t i = 0; i < target.size(); ++i) target[i] &= source[i];
}

/// For each of eight bitsets, the number of bits that it has in common with the mask.
inline Lanes count_lanes(std::span<const Lanes> bitsets, std::span<const MaskWord> mask) {
  Lanes counts;
  kernels().count_lanes(bitsets.data(), mask.data(), mask.size(), counts);
  return counts;
}

/// Calls `visit` with the index of each set bit, in rising order.
template <class Visit>
void for_each_bit(Bits a, Visit&& visit) {
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (std::uint64_t word = a[i]; word != 0; word &= word - 1) {
      visit(i * 64 + static_cast<std::size_t>(std::countr_zero(word)));
    }
  }
}

}  // namespace surmise::base
