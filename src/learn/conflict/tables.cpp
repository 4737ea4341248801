// Matches the atoms of a grounding with each pattern. An index is a hash table without keys: a join compares
// each row with its query anyway.
#include "learn/conflict/tables.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "base/hash.hpp"
#include "learn/compile/abducibles.hpp"
#include "task/pattern.hpp"

namespace surmise::learn::conflict {
namespace {

using syntax::Symbol;

constexpr std::size_t most_rows_to_scan = 4;

class TableWriter {
 public:
  TableWriter(const syntax::Symbols& symbols, Symbol pattern, std::size_t width)
      : symbols_(symbols), pattern_(pattern), width_(width) {}

  void add_if_it_matches(Symbol symbol, Atom atom) {
    if (!task::match(symbols_, pattern_, symbol, slots_)) return;
    values_.insert(values_.end(), slots_.begin(), slots_.begin() + static_cast<std::ptrdiff_t>(width_));
    atoms_.push_back(atom);
  }

  AtomTable finish() { return {width_, std::move(values_), std::move(atoms_)}; }

 private:
  const syntax::Symbols& symbols_;
  Symbol pattern_;
  std::size_t width_;
  SlotValues slots_{};
  std::vector<Symbol> values_;
  std::vector<Atom> atoms_;
};

}  // namespace

AtomTable::AtomTable(std::size_t width, std::vector<Symbol> values, std::vector<Atom> atoms)
    : width_(width), values_(std::move(values)), atoms_(std::move(atoms)), all_rows_(atoms_.size()) {
  std::iota(all_rows_.begin(), all_rows_.end(), 0);
  if (size() <= most_rows_to_scan) return;
  buckets_ = std::bit_ceil(size());
  const auto add_index = [&](std::size_t first, std::size_t columns) {
    indexes_.push_back(base::IndexLists::group(buckets_, [&](auto add) {
      for (const std::uint32_t number : all_rows_)
        add(bucket_of(row(number).subspan(first, columns)), number);
    }));
  };
  for (std::size_t column = 0; column < width; ++column) add_index(column, 1);
  if (width > 1) add_index(0, width);
}

std::span<const Atom> AtomTable::open_atoms() const {
  const auto first = std::ranges::partition_point(atoms_, [](Atom atom) { return atom == fact; });
  return std::span<const Atom>(atoms_).subspan(first - atoms_.begin());
}

std::size_t AtomTable::bucket_of(std::span<const Symbol> key) const {
  return base::RangeHash()(key) & (buckets_ - 1);
}

std::span<const std::uint32_t> AtomTable::rows_like(const SlotValues& query) const {
  std::span<const std::uint32_t> fewest = all_rows_;
  if (indexes_.empty()) return fewest;
  const std::span<const Symbol> key(query.data(), width_);
  if (std::ranges::find(key, Symbol::none) == key.end()) return indexes_.back()[bucket_of(key)];
  for (std::size_t column = 0; column < width_; ++column) {
    if (key[column] == Symbol::none) continue;
    const std::span<const std::uint32_t> rows = indexes_[column][bucket_of(key.subspan(column, 1))];
    if (rows.size() < fewest.size()) fewest = rows;
  }
  return fewest;
}

Catalog::Catalog(const task::Task& task) : task_(task) {
  syntax::Symbols& symbols = *task.symbols;
  for (const task::Mode& mode : task.bias.bodies) {
    of_modes_.push_back(mode.kind == task::ModeKind::atom ? number(mode.pattern, mode.slots.size()) : 0);
  }
  std::vector<bool> has_variables(task.bias.types.size());
  for (const std::vector<task::Mode>* modes : {&task.bias.heads, &task.bias.bodies}) {
    for (const task::Mode& mode : *modes) {
      for (const task::Slot& slot : mode.slots) {
        if (slot.kind != task::SlotKind::constant) has_variables[static_cast<std::size_t>(slot.type)] = true;
      }
    }
  }
  for (std::size_t type = 0; type < has_variables.size() && task.bias.guards; ++type) {
    const syntax::Name name = symbols.name(task.bias.types[type].name);
    const bool has_guard = has_variables[type] && !task.bias.types[type].numeric;
    of_guards_.push_back(has_guard ? number(task::flat_pattern(symbols, name, 1), 1) : 0);
  }
  shared_.resize(patterns_.size());
}

std::uint32_t Catalog::number(Symbol pattern, std::size_t width) {
  const auto found = static_cast<std::uint32_t>(std::ranges::find(patterns_, pattern) - patterns_.begin());
  if (found == patterns_.size()) {
    patterns_.push_back(pattern);
    widths_.push_back(width);
  }
  return found;
}

std::shared_ptr<const AtomTable> Catalog::body_table(const ground::Grounding& grounding, std::size_t table,
                                                     const base::Budget& budget) const {
  const syntax::Signature predicate = task_.symbols->signature(patterns_[table]);
  base::Ticker ticker(budget);
  TableWriter writer(*task_.symbols, patterns_[table], widths_[table]);
  for (const Symbol fact : grounding.facts(predicate, budget)) {
    ticker.tick();
    writer.add_if_it_matches(fact, AtomTable::fact);
  }
  for (const Atom atom : grounding.open_atoms(predicate)) {
    ticker.tick();
    writer.add_if_it_matches(grounding.symbol(atom), atom);
  }
  return std::make_shared<const AtomTable>(writer.finish());
}

AtomTables Catalog::tabulate(const ground::Grounding& grounding, std::span<const Atom> sources,
                             const base::Budget& budget) const {
  AtomTables tables;
  for (std::size_t table = 0; table < patterns_.size(); ++table) {
    if (!grounding.is_shared(task_.symbols->signature(patterns_[table]))) {
      tables.bodies.push_back(body_table(grounding, table, budget));
      continue;
    }
    const std::lock_guard lock(mutex_);
    if (!shared_[table]) shared_[table] = body_table(grounding, table, budget);
    tables.bodies.push_back(shared_[table]);
  }

  base::Ticker ticker(budget);
  std::vector<std::pair<Symbol, Atom>> learnable;
  for (const Atom source : sources) {
    ticker.tick();
    const Symbol atom = compile::atom_of_source(task_, grounding.symbol(source));
    if (!grounding.is_fact(atom)) learnable.emplace_back(atom, source);
  }
  if (task_.bias.has_heads(task::ModeKind::choice)) {
    tables.sources.assign(grounding.program().atom_count, AtomTable::fact);
    for (const auto& [symbol, source] : learnable) {
      if (const std::optional<Atom> atom = grounding.open_atom(symbol)) tables.sources[at(*atom)] = source;
    }
  }
  for (const task::Mode& mode : task_.bias.heads) {
    if (mode.kind != task::ModeKind::atom) {
      tables.heads.push_back(
          {0, {}, std::vector(mode.kind == task::ModeKind::constraint ? 1 : 0, AtomTable::fact)});
      continue;
    }
    ticker.tick(std::ssize(learnable));
    TableWriter writer(*task_.symbols, mode.pattern, mode.slots.size());
    for (const auto& [atom, source] : learnable) writer.add_if_it_matches(atom, source);
    tables.heads.push_back(writer.finish());
  }
  return tables;
}

}  // namespace surmise::learn::conflict
