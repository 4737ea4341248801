// Numbers tuples of values in the order in which they are first seen.
#pragma once

#include <bit>
#include <cstdint>
#include <vector>

#include "base/hash.hpp"
#include "learn/join/relation.hpp"

namespace surmise::learn::join {

class TupleMap {
 public:
  static constexpr std::uint32_t absent = UINT32_MAX;

  explicit TupleMap(std::size_t width) : width_(width), slots_(16, absent) {}

  /// Empties it, and keeps its memory.
  void reset(std::size_t width) {
    width_ = width;
    size_ = 0;
    tuples_.clear();
    slots_.assign(16, absent);
  }

  std::size_t size() const { return size_; }
  const Value* tuple(std::size_t number) const { return tuples_.data() + number * width_; }

  std::uint32_t find(const Value* tuple) const { return slots_[slot_of(tuple)]; }

  /// A new tuple gets the number `size()`.
  std::uint32_t insert(const Value* tuple) {
    std::uint32_t& number = slots_[slot_of(tuple)];
    if (number != absent) return number;
    number = size_++;
    tuples_.insert(tuples_.end(), tuple, tuple + width_);
    if (std::size_t{size_} * 2 > slots_.size()) grow();
    return size_ - 1;
  }

 private:
  std::size_t slot_of(const Value* key) const {
    const std::size_t mask = slots_.size() - 1;
    for (std::size_t slot = base::RangeHash()(std::span(key, width_)) & mask;; slot = (slot + 1) & mask) {
      if (slots_[slot] == absent) return slot;
      const Value* other = tuple(slots_[slot]);
      std::size_t same = 0;
      while (same < width_ && key[same] == other[same]) ++same;
      if (same == width_) return slot;
    }
  }

  void grow() {
    slots_.assign(slots_.size() * 4, absent);
    for (std::uint32_t number = 0; number < size_; ++number) slots_[slot_of(tuple(number))] = number;
  }

  std::size_t width_;
  std::uint32_t size_ = 0;
  std::vector<Value> tuples_;
  std::vector<std::uint32_t> slots_;
};

/// A set of tuples that takes 64 values of the last column at a time.
class TupleSet {
 public:
  explicit TupleSet(std::size_t width) : width_(width), blocks_(width) {}

  std::size_t size() const { return size_; }

  /// Adds the tuples that start like `tuple` and end in the block's values. Returns the new ones.
  std::uint64_t insert(Tuple tuple, Block last) {
    tuple[width_ - 1] = last.word;
    const std::uint32_t number = blocks_.insert(tuple.data());
    if (number == bits_.size()) bits_.push_back(0);
    const std::uint64_t added = last.bits & ~bits_[number];
    bits_[number] |= added;
    size_ += std::popcount(added);
    return added;
  }

  /// End to end.
  std::vector<Value> tuples() const {
    std::vector<Value> all;
    all.reserve(size_ * width_);
    for (std::size_t number = 0; number < bits_.size(); ++number) {
      const Value* start = blocks_.tuple(number);
      for (std::uint64_t left = bits_[number]; left != 0; left &= left - 1) {
        for (std::size_t i = 0; i + 1 < width_; ++i) all.push_back(start[i]);
        all.push_back(start[width_ - 1] * 64 + std::countr_zero(left));
      }
    }
    return all;
  }

  /// Equal for equal sets, in whatever order they were filled.
  std::uint64_t fingerprint() const {
    std::uint64_t sum = 0;
    for (std::size_t number = 0; number < bits_.size(); ++number) {
      const std::uint64_t start = base::RangeHash()(std::span(blocks_.tuple(number), width_));
      sum += base::hash_step(base::hash_step(start, bits_[number]), width_);
    }
    return sum;
  }

 private:
  std::size_t width_;
  std::size_t size_ = 0;
  TupleMap blocks_;
  std::vector<std::uint64_t> bits_;
};

}  // namespace surmise::learn::join
