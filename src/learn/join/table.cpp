// Builds the indexes of a table, and estimates the size of their rows.
#include "learn/join/table.hpp"

#include <bit>
#include <optional>

#include "base/lists.hpp"
#include "learn/join/tuple_map.hpp"

namespace surmise::learn::join {

/// Rows by key. A key is its values in mixed radix when that wastes little, and else is hashed.
class Table::Stored final : public Index {
 public:
  Stored(const Table& table, ColumnSet given, ColumnSet wanted) : given(given), wanted(wanted) {
    double keys = 1;
    for (ColumnSet left = given; left != 0; left &= left - 1) {
      columns_[width_++] = table.statistics_[std::countr_zero(left)];
      keys *= columns_[width_ - 1].extent;
    }
    // An array of all keys may take a page, or 16 entries for each tuple, before hashing is smaller.
    if (keys > 1024 + 16.0 * static_cast<double>(table.size())) hashed_.emplace(width_);

    std::vector<std::pair<std::uint32_t, Value>> entries;
    entries.reserve(table.size());
    for (std::size_t i = 0; i < table.size(); ++i) {
      const std::span<const Value> tuple = table.tuple(i);
      const Value value = tuple[std::countr_zero(wanted)];
      bool agrees = true;
      for (ColumnSet left = wanted; left != 0; left &= left - 1)
        agrees &= tuple[std::countr_zero(left)] == value;
      if (agrees) entries.emplace_back(enter(tuple), value);
    }
    fill(entries, hashed_ ? hashed_->size() : static_cast<std::size_t>(keys));
  }

  Row row(const Binding& binding, const std::uint8_t* keys) const override {
    std::size_t key = 0;
    if (hashed_) {
      Tuple values;
      for (std::size_t i = 0; i < width_; ++i) values[i] = binding[keys[i]];
      key = hashed_->find(values.data());
      if (key == TupleMap::absent) return {};
    } else {
      for (std::size_t i = 0; i < width_; ++i) {
        const Value offset = binding[keys[i]] - columns_[i].least;
        if (offset >= columns_[i].extent) return {};
        key = key * columns_[i].extent + offset;
      }
    }
    return {blocks_.data() + starts_[key], blocks_.data() + starts_[key + 1]};
  }

  const ColumnSet given;
  const ColumnSet wanted;
  std::unique_ptr<const Stored> older;

 private:
  std::uint32_t enter(std::span<const Value> tuple) {
    Tuple values;
    std::uint32_t key = 0;
    std::size_t i = 0;
    for (ColumnSet left = given; left != 0; left &= left - 1, ++i) {
      values[i] = tuple[std::countr_zero(left)];
      key = key * columns_[i].extent + values[i] - columns_[i].least;
    }
    return hashed_ ? hashed_->insert(values.data()) : key;
  }

  void fill(const std::vector<std::pair<std::uint32_t, Value>>& entries, std::size_t keys) {
    const auto values = base::Lists<Value>::group(keys, [&](auto add) {
      for (const auto& [key, value] : entries) add(key, value);
    });
    starts_.resize(keys + 1);
    for (std::size_t key = 0; key < keys; ++key) {
      if (!values[key].empty()) add_row(values[key]);
      starts_[key + 1] = static_cast<std::uint32_t>(blocks_.size());
    }
  }

  /// A row is stored with all the words between its ends, unless most of them would be empty.
  void add_row(std::span<const Value> values) {
    const auto [least, greatest] = std::ranges::minmax(values);
    const std::size_t start = blocks_.size();
    if (greatest / 64 - least / 64 < 2 * values.size()) {
      for (std::uint32_t word = least / 64; word <= greatest / 64; ++word) blocks_.push_back({0, word});
      for (const Value value : values) {
        blocks_[start + value / 64 - least / 64].bits |= std::uint64_t{1} << value % 64;
      }
      return;
    }
    sorted_.assign(values.begin(), values.end());
    std::ranges::sort(sorted_);
    for (const Value value : sorted_) {
      if (blocks_.size() == start || blocks_.back().word != value / 64) blocks_.push_back({0, value / 64});
      blocks_.back().bits |= std::uint64_t{1} << value % 64;
    }
  }

  std::size_t width_ = 0;
  std::array<Column, most_columns> columns_;
  std::optional<TupleMap> hashed_;
  std::vector<std::uint32_t> starts_;
  std::vector<Block> blocks_;
  std::vector<Value> sorted_;  ///< scratch for `add_row`
};

Table::Table(std::size_t columns, bool varies, std::vector<Value> tuples)
    : Relation(columns, varies, true), tuples_(std::move(tuples)), statistics_(columns) {
  for (std::size_t column = 0; column < columns && !tuples_.empty(); ++column) {
    Value least = tuples_[column];
    Value greatest = least;
    for (std::size_t i = column; i < tuples_.size(); i += columns) {
      least = std::min(least, tuples_[i]);
      greatest = std::max(greatest, tuples_[i]);
    }
    std::vector<std::uint8_t> seen(greatest - least + 1);
    for (std::size_t i = column; i < tuples_.size(); i += columns) seen[tuples_[i] - least] = 1;
    statistics_[column] = {least, greatest - least + 1, static_cast<float>(std::ranges::count(seen, 1))};
  }
}

Table::~Table() = default;

const Index& Table::index(ColumnSet given, ColumnSet wanted) const {
  const auto find = [&] {
    const Stored* index = newest_.load(std::memory_order_acquire);
    while (index && (index->given != given || index->wanted != wanted)) index = index->older.get();
    return index;
  };
  if (const Stored* found = find()) return *found;
  const std::lock_guard lock(building_);
  if (const Stored* found = find()) return *found;
  auto made = std::make_unique<Stored>(*this, given, wanted);
  made->older = std::move(indexes_);
  indexes_ = std::move(made);
  newest_.store(indexes_.get(), std::memory_order_release);
  return *indexes_;
}

float Table::fanout(ColumnSet given, std::size_t wanted_column) const {
  if (tuples_.empty()) return 0;
  auto keys = static_cast<float>(columns());
  for (; given != 0; given &= given - 1) keys *= statistics_[std::countr_zero(given)].distinct;
  return std::min(static_cast<float>(tuples_.size()) / keys, statistics_[wanted_column].distinct);
}

}  // namespace surmise::learn::join
