// Finds the rows of a level that an atom speaks of.
#pragma once

#include <span>
#include <vector>

#include "base/lists.hpp"
#include "learn/sweep/sketch.hpp"

namespace surmise::learn::sweep {

/// A key is a world and the values of some variables. For atoms that all worlds share, the world is 0.
class RowIndex {
 public:
  RowIndex(const Sketch& sketch, std::uint32_t level, std::span<const std::uint32_t> variables,
           bool is_shared);

  std::span<const RowNumber> find(const join::Value* key) const {
    const std::uint32_t number = is_direct_ ? key[1] - least_ : keys_.find(key);
    return number < rows_.size() ? rows_[number] : std::span<const RowNumber>();
  }

 private:
  join::TupleMap keys_;
  /// The key is one value from a narrow range, such as a row's number, and needs no hashing.
  bool is_direct_ = false;
  join::Value least_ = 0;
  base::IndexLists rows_;
};

}  // namespace surmise::learn::sweep
