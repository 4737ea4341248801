// Growth of the tables behind a relation. All are flat arrays, so that tearing one down is instant.
#include "ground/relation.hpp"

namespace surmise::ground {
namespace {

using syntax::Symbol;

/// `Symbol::none` if the tuple has no term there.
Symbol term_at(std::span<const Symbol> tuple, const Path& path, const syntax::Symbols& symbols) {
  Symbol term = tuple[path.front()];
  for (const std::uint32_t position : std::span(path).subspan(1)) {
    if (symbols.kind(term) != syntax::SymbolKind::function) return Symbol::none;
    const std::span<const Symbol> arguments = symbols.arguments(term);
    if (position >= arguments.size()) return Symbol::none;
    term = arguments[position];
  }
  return term;
}

void fetch([[maybe_unused]] const void* address) {
#ifdef __GNUC__
  __builtin_prefetch(address);
#endif
}

}  // namespace

void RowTable::grow(const base::Budget& budget) {
  const std::size_t size = std::max<std::size_t>(16, slots_.size() * 2);
  budget.expect(size * sizeof(Slot));
  std::vector<Slot> larger;
  larger.reserve(size);
  while (larger.size() < size) {
    if (!larger.empty()) budget.check();
    larger.resize(std::min(size, larger.size() + base::fill_stride));
  }
  base::Ticker ticker(budget);
  for (const Slot& slot : slots_) {
    if (slot.row == no_row) continue;
    ticker.tick();
    std::size_t at = slot.hash & (size - 1);
    while (larger[at].row != no_row) at = (at + 1) & (size - 1);
    larger[at] = slot;
  }
  slots_ = std::move(larger);
}

std::pair<Row, bool> Tuples::insert(std::span<const Symbol> tuple, const base::Budget& budget) {
  Row& place = table_.claim(
      hash(tuple), [&](Row row) { return equal(row, tuple); }, budget);
  if (place != no_row) return {place, false};
  if (size_ == no_row / 2) throw base::Interrupted(base::Limit::memory);
  make_room(cells_, arity_, budget);
  for (const Symbol symbol : tuple) cells_.push_back(symbol);
  place = size_++;
  return {place, true};
}

void Tuples::prefetch(std::span<const Symbol> tuples) const {
  for (std::size_t at = 0; at < tuples.size(); at += arity_)
    fetch(&table_.home(hash(tuples.subspan(at, arity_))));
  for (std::size_t at = 0; at < tuples.size(); at += arity_) {
    const Row row = table_.find(hash(tuples.subspan(at, arity_)), [](Row) { return true; });
    if (row != no_row) fetch((*this)[row].data());
  }
}

void Index::update(const Tuples& tuples, const syntax::Symbols& symbols, const base::Budget& budget) {
  if (next_.size() == tuples.size()) return;
  make_room(next_, tuples.size() - next_.size(), budget);
  base::Ticker ticker(budget);
  std::vector<Symbol> key(paths_.size());
  for (auto row = static_cast<Row>(next_.size()); row < tuples.size(); ++row) {
    ticker.tick();
    for (std::size_t i = 0; i < key.size(); ++i) key[i] = term_at(tuples[row], paths_[i], symbols);
    Row& first = table_.claim(
        Tuples::hash(key), [](Row) { return true; }, budget);
    next_.push_back(std::exchange(first, row));
  }
}

void Relation::add_facts(std::span<const Symbol> tuples, const base::Budget& budget) {
  tuples_.prefetch(tuples);
  for (std::size_t at = 0; at < tuples.size(); at += tuples_.arity()) {
    set_truth(insert(tuples.subspan(at, tuples_.arity()), budget).first, always, budget);
  }
}

void Relation::set_truth(Row row, Literal truth, const base::Budget& budget) {
  if (row >= truths_.size()) {
    if (truth == always) return;
    make_room(truths_, row + 1 - truths_.size(), budget);
    truths_.resize(row + 1, always);
  }
  if (!is_decided(truths_[row])) --open_;
  if (!is_decided(truth)) ++open_;
  truths_[row] = truth;
}

const Index& Relation::index(const std::vector<Path>& paths, const syntax::Symbols& symbols,
                             const base::Budget& budget) const {
  const std::lock_guard lock(mutex_);
  const auto found = std::ranges::find(indexes_, paths, &Index::paths);
  Index& index = found != indexes_.end() ? *found : indexes_.emplace_front(paths);
  index.update(tuples_, symbols, budget);
  return index;
}

std::span<const Symbol> Relation::facts(syntax::Name name, syntax::Symbols& symbols,
                                        const base::Budget& budget) const {
  const std::lock_guard lock(mutex_);
  facts_.reserve(size() - open_);
  base::Ticker ticker(budget);
  for (; rows_listed_ < size(); ++rows_listed_) {
    ticker.tick();
    if (truth(rows_listed_) == always) facts_.push_back(symbols.function(name, tuples_[rows_listed_]));
  }
  return facts_;
}

std::span<const Atom> Relation::open_atoms() const {
  if (open_ == 0) return {};
  const std::lock_guard lock(mutex_);
  if (open_atoms_.empty()) {
    open_atoms_.reserve(open_);
    for (const Literal truth : truths_) {
      if (!is_decided(truth)) open_atoms_.push_back(truth.atom());
    }
  }
  return open_atoms_;
}

}  // namespace surmise::ground
