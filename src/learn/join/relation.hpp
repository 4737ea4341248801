// Relations as the rule search reads them: given values for some columns, the set of values that
// another column can take, as a bitset.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>

#include "task/settings.hpp"

namespace surmise::learn::join {

/// A ground term or a world, numbered densely so that those of one type lie together.
using Value = std::uint32_t;

/// A rule's variables, and after them the world.
constexpr std::uint8_t world_variable = task::most_variables;
using Binding = std::array<Value, task::most_variables + 1>;

constexpr std::size_t most_columns = task::most_slots + 1;
using ColumnSet = std::uint32_t;
using Tuple = std::array<Value, most_columns>;

/// The values from `64 * word` on.
struct Block {
  std::uint64_t bits = 0;
  std::uint32_t word = 0;
};

/// A set of values, by rising word. Words that hold none may be left out, so that a sparse relation
/// takes space by its tuples, while a dense one is read without a search.
using Row = std::span<const Block>;

inline std::uint64_t word_of(Row row, std::uint32_t word) {
  if (row.empty() || word < row.front().word || word > row.back().word) return 0;
  const std::size_t offset = word - row.front().word;
  if (offset < row.size() && row[offset].word == word) return row[offset].bits;
  const Block& found = *std::ranges::lower_bound(row, word, {}, &Block::word);
  return found.word == word ? found.bits : 0;
}

inline bool contains(Row row, Value value) {
  return (word_of(row, value / 64) >> value % 64 & 1) != 0;
}

class Index {
 public:
  virtual ~Index() = default;
  /// `keys` names the variable of each given column, in column order.
  virtual Row row(const Binding& binding, const std::uint8_t* keys) const = 0;
};

class Relation {
 public:
  Relation(std::size_t columns, bool varies, bool projects)
      : columns_(columns), varies_(varies), projects_(projects) {}
  virtual ~Relation() = default;

  std::size_t columns() const { return columns_; }
  /// Whether the first column is the world. One without arguments always has that column.
  bool varies() const { return varies_; }
  /// Whether an index may leave columns out.
  bool projects() const { return projects_; }

  /// From values of the `given` columns to the values that all `wanted` columns can share.
  virtual const Index& index(ColumnSet given, ColumnSet wanted) const = 0;
  /// A guess at the size of such a row.
  virtual float fanout(ColumnSet given, std::size_t wanted_column) const = 0;

 private:
  std::size_t columns_;
  bool varies_;
  bool projects_;
};

}  // namespace surmise::learn::join
