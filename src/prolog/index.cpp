#include "prolog/index.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "base/hash.hpp"

namespace surmise::prolog {
namespace {

/// Each index takes about eight bytes for a fact, and a wide predicate can be called in very many modes.
/// Beyond this number, a call makes do with the best index on one argument.
constexpr std::size_t most_combined_indexes = 16;

template <class ValueAt>
std::uint64_t hash_arguments(std::uint32_t arguments, const ValueAt& value_at) {
  std::uint64_t hash = 0;
  for (; arguments != 0; arguments &= arguments - 1) {
    hash = base::hash_step(hash, static_cast<std::uint32_t>(value_at(std::countr_zero(arguments))));
  }
  return hash;
}

std::uint64_t hash_key(Cell key) {
  return base::hash_step(base::hash_step(0, key.bits()), 0);
}

}  // namespace

const Index* Indexes::find(std::uint32_t arguments) const {
  const Index* index = newest_.load(std::memory_order_acquire);
  while (index != nullptr && index->arguments != arguments) index = index->older;
  return index;
}

std::size_t Indexes::size() const {
  std::size_t count = 0;
  for (const Index* index = newest_.load(std::memory_order_acquire); index; index = index->older) ++count;
  return count;
}

void Indexes::clear() {
  if (all_.empty()) return;
  newest_ = nullptr;
  all_.clear();
}

const Index& Indexes::build(std::uint32_t arguments, std::uint32_t rows, const RowHash& hash,
                            const base::Budget& budget) const {
  const std::lock_guard lock(building_);
  if (const Index* built = find(arguments)) return *built;
  const std::size_t buckets = std::bit_ceil(rows);
  budget.expect((buckets + rows) * sizeof(std::uint32_t));
  base::Ticker ticker(budget);
  Index index{.arguments = arguments, .starts = std::vector<std::uint32_t>(buckets + 1), .older = newest_};
  for (std::uint32_t row = 0; row < rows; ++row) {
    ticker.tick();
    if (const auto value = hash(row)) {
      ++index.starts[*value & (buckets - 1)];
    } else {
      index.open.push_back(row);
    }
  }
  std::partial_sum(index.starts.begin(), index.starts.end(), index.starts.begin());
  index.rows.resize(index.starts.back());
  for (std::uint32_t row = rows; row-- > 0;) {
    ticker.tick();
    if (const auto value = hash(row)) index.rows[--index.starts[*value & (buckets - 1)]] = row;
  }
  newest_.store(&all_.emplace_front(std::move(index)), std::memory_order_release);
  return all_.front();
}

void FactTable::add(const Symbols& symbols, Symbol fact) {
  const std::span<const Symbol> arguments = symbols.arguments(fact);
  for (std::uint32_t i = 0; i < std::min(arity_, most_indexed_arguments); ++i) {
    const Cell key = key_of(symbols, arguments[i]);
    if (key.is(Tag::functor) && key.arity() > 0) with_compounds_ |= 1U << i;
  }
  values_.insert(values_.end(), arguments.begin(), arguments.end());
  ++size_;
  indexes_.clear();
}

std::span<const std::uint32_t> FactTable::bucket(std::uint32_t bound, const Cell* arguments,
                                                 const base::Budget& budget) const {
  const Index* index = indexes_.find(bound);
  if (index == nullptr) {
    const auto hash = [&](std::uint32_t number) {
      return hash_arguments(bound, [&](int position) { return row(number)[position]; });
    };
    index = &indexes_.build(bound, size_, hash, budget);
  }
  return index->bucket(hash_arguments(bound, [&](int position) { return arguments[position].symbol(); }));
}

FactTable::Cursor FactTable::select(Heap& heap, Cell* arguments, const base::Budget& budget) const {
  std::uint32_t bound = 0;
  for (std::uint32_t i = 0; i < arity_; ++i) {
    Cell& argument = arguments[i] = heap.deref(arguments[i]);
    if (size_ <= few_clauses || i >= most_indexed_arguments || argument.is(Tag::reference)) continue;
    if (argument.is(Tag::structure) && (with_compounds_ >> i & 1) == 0) return {nullptr, 0, 0};
    if (const Symbol symbol = heap.intern(argument); symbol != Symbol::none) {
      argument = Cell(symbol);
      bound |= 1U << i;
    }
  }
  if (bound == 0) return {nullptr, 0, size_};
  const auto lowest = [](std::uint32_t bits) { return bits & (0 - bits); };
  std::span<const std::uint32_t> best;
  if (indexes_.find(bound) != nullptr) {
    best = bucket(bound, arguments, budget);
  } else {
    best = bucket(lowest(bound), arguments, budget);
    if (best.size() > few_clauses && indexes_.size() < most_combined_indexes) {
      best = bucket(bound, arguments, budget);
    } else {
      for (; best.size() > few_clauses && (bound &= bound - 1) != 0;) {
        const std::span<const std::uint32_t> other = bucket(lowest(bound), arguments, budget);
        if (other.size() < best.size()) best = other;
      }
    }
  }
  return {best.data(), 0, static_cast<std::uint32_t>(best.size())};
}

bool FactTable::seek(Heap& heap, const Cell* arguments, Cursor& cursor) const {
  const std::uint32_t start = cursor.at;
  for (; cursor.at < cursor.end; ++cursor.at) {
    const Symbol* const values = row(cursor);
    std::uint32_t i = 0;
    while (i < arity_ && (!arguments[i].is(Tag::symbol) || arguments[i].symbol() == values[i])) ++i;
    if (i == arity_) break;
  }
  if (cursor.at - start > few_clauses) heap.meter.tick(cursor.at - start);
  return cursor.at < cursor.end;
}

void ClauseKeys::add(std::span<const Cell> keys) {
  width_ = static_cast<std::uint32_t>(keys.size());
  for (std::uint32_t i = 0; i < width_; ++i) keyed_ |= keys[i] == no_key ? 0 : 1U << i;
  keys_.insert(keys_.end(), keys.begin(), keys.end());
  ++size_;
  indexes_.clear();
}

void ClauseKeys::widen(std::span<const Cell> keys) {
  for (std::uint32_t i = 0; i < width_; ++i) {
    Cell& own = keys_[keys_.size() - width_ + i];
    if (own != keys[i]) own = no_key;
  }
  indexes_.clear();
}

[[gnu::noinline]] std::uint32_t ClauseKeys::look_up(const Probe& probe, std::uint32_t from,
                                                    const base::Budget& budget) const {
  std::span<const std::uint32_t> keyed;
  std::span<const std::uint32_t> open;
  for (std::uint32_t i = 0; i == 0 || (i < probe.size && keyed.size() + open.size() > few_clauses); ++i) {
    const std::uint32_t position = probe.positions[i];
    const Index* index = indexes_.find(1U << position);
    if (index == nullptr) {
      const auto hash = [&](std::uint32_t clause) {
        return key(clause, position) == no_key ? std::nullopt
                                               : std::optional(hash_key(key(clause, position)));
      };
      index = &indexes_.build(1U << position, size_, hash, budget);
    }
    const std::span<const std::uint32_t> bucket = index->bucket(hash_key(probe.keys[i]));
    if (i == 0 || bucket.size() + index->open.size() < keyed.size() + open.size()) {
      keyed = bucket;
      open = index->open;
    }
  }
  std::uint32_t first = none;
  for (const std::span<const std::uint32_t> clauses : {keyed, open}) {
    for (auto at = std::ranges::lower_bound(clauses, from); at != clauses.end() && *at < first; ++at) {
      if (matches(probe, *at)) first = *at;
    }
  }
  return first;
}

}  // namespace surmise::prolog
