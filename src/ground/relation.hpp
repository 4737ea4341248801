// The tuples of one predicate, in the order in which they were found, and hash indexes over them.
#pragma once

#include <algorithm>
#include <cstdint>
#include <forward_list>
#include <mutex>
#include <span>
#include <utility>
#include <vector>

#include "base/budget.hpp"
#include "base/growth.hpp"
#include "base/hash.hpp"
#include "ground/truth.hpp"
#include "syntax/symbols.hpp"

namespace surmise::ground {

using Row = std::uint32_t;
inline constexpr Row no_row = UINT32_MAX;

/// Rows by a hash of their contents, with open addressing.
class RowTable {
 public:
  struct Slot {
    std::uint32_t hash = 0;
    Row row = no_row;
  };

  /// The row with this hash that `accept` takes, or `no_row`.
  template <class Accept>
  Row find(std::uint32_t hash, Accept accept) const {
    return slots_.empty() ? no_row : slots_[position(hash, accept)].row;
  }

  /// The same as a place, which the caller fills if it holds `no_row`.
  template <class Accept>
  Row& claim(std::uint32_t hash, Accept accept, const base::Budget& budget) {
    if (used_ * 3 >= slots_.size() * 2) grow(budget);
    Slot& slot = slots_[position(hash, accept)];
    if (slot.row == no_row) ++used_;
    slot.hash = hash;
    return slot.row;
  }

  /// Where the search for `hash` starts. The table is not empty.
  const Slot& home(std::uint32_t hash) const { return slots_[hash & (slots_.size() - 1)]; }

 private:
  template <class Accept>
  std::size_t position(std::uint32_t hash, Accept accept) const {
    const std::size_t mask = slots_.size() - 1;
    std::size_t at = hash & mask;
    while (slots_[at].row != no_row && !(slots_[at].hash == hash && accept(slots_[at].row))) {
      at = (at + 1) & mask;
    }
    return at;
  }
  void grow(const base::Budget& budget);

  std::vector<Slot> slots_;
  std::size_t used_ = 0;
};

/// A set of tuples of one length, numbered in the order of their insertion.
class Tuples {
 public:
  explicit Tuples(std::size_t arity) : arity_(static_cast<std::uint32_t>(arity)) {}

  Row size() const { return size_; }
  std::size_t arity() const { return arity_; }
  /// Valid until the next insertion.
  std::span<const syntax::Symbol> operator[](Row row) const {
    return {cells_.data() + std::size_t{row} * arity_, arity_};
  }

  Row find(std::span<const syntax::Symbol> tuple) const {
    return table_.find(hash(tuple), [&](Row row) { return equal(row, tuple); });
  }
  /// The tuple's row, and whether it is new.
  std::pair<Row, bool> insert(std::span<const syntax::Symbol> tuple, const base::Budget& budget);

  /// Fetches into the cache what inserting these tuples, end to end, will read. There is a row already.
  void prefetch(std::span<const syntax::Symbol> tuples) const;

  static std::uint32_t hash(std::span<const syntax::Symbol> tuple) {
    return static_cast<std::uint32_t>(base::RangeHash{}(tuple));
  }

 private:
  bool equal(Row row, std::span<const syntax::Symbol> tuple) const {
    const syntax::Symbol* cell = (*this)[row].data();
    return std::ranges::all_of(tuple, [&](syntax::Symbol symbol) { return symbol == *cell++; });
  }

  std::uint32_t arity_;
  Row size_ = 0;
  std::vector<syntax::Symbol> cells_;
  RowTable table_;
};

/// A column, then the positions that lead to an argument nested in it.
using Path = std::vector<std::uint32_t>;

/// Chains, from the last row to the first, the rows whose terms at some paths have one hash. Keys
/// that collide share a chain, so a reader matches each row in full.
class Index {
 public:
  explicit Index(std::vector<Path> paths) : paths_(std::move(paths)) {}

  const std::vector<Path>& paths() const { return paths_; }
  Row first(std::span<const syntax::Symbol> key) const {
    return table_.find(Tuples::hash(key), [](Row) { return true; });
  }
  Row next(Row row) const { return next_[row]; }

  /// Takes in the rows that it has not seen.
  void update(const Tuples& tuples, const syntax::Symbols& symbols, const base::Budget& budget);

 private:
  std::vector<Path> paths_;
  RowTable table_;
  std::vector<Row> next_;
};

/// Each tuple is a fact (`always`), an open atom, or found to be false after all (`never`).
/// Once nothing changes it any more, it is safe to share between threads.
class Relation {
 public:
  explicit Relation(std::size_t arity) : tuples_(arity) {}

  const Tuples& tuples() const { return tuples_; }
  Row size() const { return tuples_.size(); }
  bool has_open_atoms() const { return open_ != 0; }

  Literal truth(Row row) const { return row < truths_.size() ? truths_[row] : always; }
  Literal truth(std::span<const syntax::Symbol> tuple) const {
    const Row row = tuples_.find(tuple);
    return row == no_row ? never : truth(row);
  }

  /// A new tuple is a fact until `set_truth` says otherwise.
  std::pair<Row, bool> insert(std::span<const syntax::Symbol> tuple, const base::Budget& budget) {
    return tuples_.insert(tuple, budget);
  }
  /// Makes facts of these tuples, end to end. In a large relation this is faster than one at a time,
  /// because the waits for memory overlap.
  void add_facts(std::span<const syntax::Symbol> tuples, const base::Budget& budget);
  void set_truth(Row row, Literal truth, const base::Budget& budget);

  /// Built on first use, and up to date with all rows.
  const Index& index(const std::vector<Path>& paths, const syntax::Symbols& symbols,
                     const base::Budget& budget) const;

  /// For a finished relation. Atoms become symbols only when they are asked for.
  std::span<const syntax::Symbol> facts(syntax::Name name, syntax::Symbols& symbols,
                                        const base::Budget& budget) const;
  std::span<const Atom> open_atoms() const;

 private:
  Tuples tuples_;
  std::vector<Literal> truths_;  ///< rows past its end are facts
  Row open_ = 0;

  mutable std::mutex mutex_;
  mutable std::forward_list<Index> indexes_;
  mutable Row rows_listed_ = 0;
  mutable std::vector<syntax::Symbol> facts_;
  mutable std::vector<Atom> open_atoms_;
};

}  // namespace surmise::ground
