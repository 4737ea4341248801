// Finds the clauses that a call may match. Indexes are built when a call first needs them, for whichever
// arguments it binds, and are read without a lock. An index only skips what a comparison of keys would skip,
// so the steps of a goal do not depend on hashes or on which indexes there are.
#pragma once

#include <array>
#include <atomic>
#include <bit>
#include <cstdint>
#include <forward_list>
#include <functional>
#include <mutex>
#include <optional>
#include <span>
#include <vector>

#include "base/budget.hpp"
#include "prolog/cell.hpp"
#include "prolog/heap.hpp"

namespace surmise::prolog {

/// So few clauses are compared faster than they are looked up.
inline constexpr std::uint32_t few_clauses = 8;
/// Later arguments are never keys.
inline constexpr std::uint32_t most_indexed_arguments = 32;

/// Rows by the hash of some of their arguments. Each list of rows is in ascending order.
struct Index {
  std::span<const std::uint32_t> bucket(std::uint64_t hash) const {
    const std::size_t at = hash & (starts.size() - 2);
    return {rows.data() + starts[at], rows.data() + starts[at + 1]};
  }

  std::uint32_t arguments = 0;  ///< a bit for each
  std::vector<std::uint32_t> starts;
  std::vector<std::uint32_t> rows;
  std::vector<std::uint32_t> open;  ///< the rows without a key
  const Index* older = nullptr;
};

class Indexes {
 public:
  using RowHash = std::function<std::optional<std::uint64_t>(std::uint32_t row)>;

  const Index* find(std::uint32_t arguments) const;
  const Index& build(std::uint32_t arguments, std::uint32_t rows, const RowHash& hash,
                     const base::Budget& budget) const;
  std::size_t size() const;
  void clear();

 private:
  mutable std::mutex building_;
  mutable std::forward_list<Index> all_;
  mutable std::atomic<const Index*> newest_{nullptr};
};

/// Ground facts of one predicate. Their keys are whole arguments.
class FactTable {
 public:
  /// The positions from `at` to `end` in `rows`, or those rows themselves if that is null.
  struct Cursor {
    const std::uint32_t* rows;
    std::uint32_t at;
    std::uint32_t end;
  };

  explicit FactTable(std::uint32_t arity) : arity_(arity) {}
  void add(const Symbols& symbols, Symbol fact);
  std::uint32_t arity() const { return arity_; }

  /// Dereferences the arguments, and makes symbols of ground ones where that helps.
  Cursor select(Heap& heap, Cell* arguments, const base::Budget& budget) const;
  /// Moves on to a row that agrees with those arguments that are symbols. Returns false if there is none.
  bool seek(Heap& heap, const Cell* arguments, Cursor& cursor) const;
  const Symbol* row(Cursor cursor) const { return row(cursor.rows ? cursor.rows[cursor.at] : cursor.at); }

 private:
  const Symbol* row(std::uint32_t number) const { return values_.data() + std::size_t{number} * arity_; }
  std::span<const std::uint32_t> bucket(std::uint32_t bound, const Cell* arguments,
                                        const base::Budget& budget) const;

  std::uint32_t arity_;
  std::uint32_t size_ = 0;
  std::uint32_t with_compounds_ = 0;  ///< a bit for each argument
  std::vector<Symbol> values_;
  Indexes indexes_;
};

/// The keys of the arguments in the heads of a predicate's clauses.
class ClauseKeys {
 public:
  static constexpr std::uint32_t none = UINT32_MAX;

  /// The keys of a call, in its first few arguments that have one and that tell clauses apart.
  struct Probe {
    std::uint32_t size = 0;
    std::array<std::uint32_t, 4> positions;
    std::array<Cell, 4> keys;
  };

  void add(std::span<const Cell> keys);
  /// Makes the last clause match these keys too.
  void widen(std::span<const Cell> keys);

  void fill(Probe& probe, const Heap& heap, Cell* arguments) const {
    for (std::uint32_t left = keyed_; left != 0 && probe.size < probe.keys.size(); left &= left - 1) {
      const auto position = static_cast<std::uint32_t>(std::countr_zero(left));
      const Cell key = heap.key(arguments[position] = heap.deref(arguments[position]));
      if (key == no_key) continue;
      probe.positions[probe.size] = position;
      probe.keys[probe.size++] = key;
    }
  }
  /// The first clause from `from` on that may match, or `none`.
  std::uint32_t next(const Probe& probe, std::uint32_t from, const base::Budget& budget) const {
    if (size_ > few_clauses && probe.size > 0) return look_up(probe, from, budget);
    for (; from < size_; ++from) {
      if (matches(probe, from)) return from;
    }
    return none;
  }

 private:
  Cell key(std::uint32_t clause, std::uint32_t position) const {
    return keys_[std::size_t{clause} * width_ + position];
  }
  bool matches(const Probe& probe, std::uint32_t clause) const {
    for (std::uint32_t i = 0; i < probe.size; ++i) {
      const Cell own = key(clause, probe.positions[i]);
      if (own != probe.keys[i] && own != no_key) return false;
    }
    return true;
  }
  std::uint32_t look_up(const Probe& probe, std::uint32_t from, const base::Budget& budget) const;

  std::uint32_t size_ = 0;
  std::uint32_t width_ = 0;
  std::uint32_t keyed_ = 0;  ///< a bit for each argument that has a key in some clause
  std::vector<Cell> keys_;
  Indexes indexes_;
};

}  // namespace surmise::prolog
