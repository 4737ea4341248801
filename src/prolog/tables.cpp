#include "prolog/tables.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "base/hash.hpp"

namespace surmise::prolog {
namespace {

/// Hashes of symbols are kept from goal to goal, up to some megabytes of them.
constexpr std::size_t most_symbol_hashes = 1 << 17;

std::uint64_t mixed(std::uint64_t word) {
  return base::hash_step(base::hash_step(0, word), 0);
}

std::uint64_t bits_of(Number number) {
  if (!number.is_real) return static_cast<std::uint64_t>(number.integer);
  return std::isnan(number.real) ? 0 : std::bit_cast<std::uint64_t>(number.real);
}

// A term must have one hash, whichever of its parts are symbols. So the hash of a compound is that of its
// functor plus a multiple of each argument's, which can be summed from the top down as well as from the
// leaves up.

std::uint64_t argument_factor(Signature functor, std::uint32_t position) {
  return base::hash_step(Cell(functor).bits(), position) | 1;
}

std::uint64_t leaf_hash(TermView leaf) {
  const Type type = leaf.type();
  return mixed(type == Type::integer || type == Type::real ? bits_of(leaf.number()) : ~leaf.cell().bits());
}

}  // namespace

bool are_alike(TermView left, TermView right) {
  std::vector<std::pair<TermView, TermView>> pending;
  while (true) {
    const Type type = left.type();
    if (type != right.type()) return false;
    if (type == Type::variable || (left.is_symbol() && right.is_symbol())) {
      if (left.cell() != right.cell()) return false;
    } else if (type != Type::compound) {
      if (bits_of(left.number()) != bits_of(right.number())) return false;
    } else {
      if (left.functor() != right.functor()) return false;
      for (std::uint32_t i = left.functor().arity; i-- > 0;) {
        const TermView one = left.argument(i);
        const TermView other = right.argument(i);
        if (!one.is_symbol() || one.cell() != other.cell()) pending.emplace_back(one, other);
      }
    }
    if (pending.empty()) return true;
    left = pending.back().first;
    right = pending.back().second;
    pending.pop_back();
  }
}

std::uint64_t Variants::hash(Symbol symbol) {
  const Symbols& symbols = heap_.symbols;
  const auto known = [&](Symbol part) -> std::optional<std::uint64_t> {
    if (type_of(symbols, part) != Type::compound) return leaf_hash({symbols, part});
    const auto found = symbol_hashes_.find(part);
    return found == symbol_hashes_.end() ? std::nullopt : std::optional(found->second);
  };
  if (const auto value = known(symbol)) return *value;
  for (std::vector<Symbol> open{symbol}; !open.empty();) {
    heap_.meter.tick(1);
    const Symbol next = open.back();
    const std::size_t waiting = open.size();
    const Signature functor = symbols.signature(next);
    std::uint64_t sum = mixed(Cell(functor).bits());
    for (std::uint32_t i = 0; i < functor.arity; ++i) {
      if (const auto value = known(symbols.arguments(next)[i])) {
        sum += argument_factor(functor, i) * *value;
      } else {
        open.push_back(symbols.arguments(next)[i]);
      }
    }
    if (open.size() > waiting) continue;
    symbol_hashes_.emplace(next, sum);
    open.pop_back();
  }
  return symbol_hashes_.at(symbol);
}

std::uint64_t Variants::hash(Image image) {
  const Cell* const cells = &pool_[image.begin];
  std::uint64_t sum = 0;
  pending_.truncate(0);
  pending_.push(cells[0]);
  for (pending_.push(Cell::raw(1)); !pending_.empty();) {
    const std::uint64_t factor = pending_.pop().bits();
    const Cell cell = pending_.pop();
    if (!cell.is(Tag::structure)) {
      sum += factor * (cell.is(Tag::symbol) ? hash(cell.symbol()) : leaf_hash({heap_.symbols, cells, cell}));
      continue;
    }
    const Cell functor = cells[cell.index()];
    sum += factor * mixed(functor.bits());
    for (std::uint32_t i = 0; i < functor.arity(); ++i) {
      pending_.push(cells[cell.index() + 1 + i]);
      pending_.push(Cell::raw(factor * argument_factor(functor.functor(), i)));
    }
  }
  return sum;
}

void Variants::grow() {
  slots_.resize(std::max<std::size_t>(32, 2 * std::size_t{slots_.size()}));
  std::fill_n(slots_.data(), slots_.size(), none);
  for (std::uint32_t number = 0; number < entries_.size(); ++number) {
    heap_.meter.tick(1);
    std::size_t at = entries_[number].hash;
    while (slots_[at &= slots_.size() - 1] != none) ++at;
    slots_[at] = number;
  }
}

std::pair<std::uint32_t, bool> Variants::insert(Cell term, std::uint32_t group) {
  if (2 * entries_.size() >= slots_.size()) grow();
  const Image image = heap_.store(term, pool_);
  const std::uint64_t code = base::hash_step(hash(image), group);
  std::size_t at = code;
  for (; slots_[at &= slots_.size() - 1] != none; ++at) {
    const Entry& entry = entries_[slots_[at]];
    if (entry.hash == code && entry.group == group && are_alike(view(entry.image), view(image))) {
      pool_.truncate(image.begin);
      return {slots_[at], false};
    }
  }
  slots_[at] = entries_.size();
  entries_.push({code, image, group, none});
  return {slots_[at], true};
}

void Variants::clear() {
  pool_.truncate(0);
  entries_.truncate(0);
  slots_.truncate(0);
  if (symbol_hashes_.size() > most_symbol_hashes) symbol_hashes_.clear();
}

Tables::Tables(Heap& heap, const base::Budget& budget)
    : variants(heap, budget),
      all(budget),
      consumers(budget),
      frames(budget),
      pool(budget),
      incomplete(budget),
      leaders(budget),
      work(budget) {}

void Tables::clear() {
  variants.clear();
  all.truncate(0);
  consumers.truncate(0);
  frames.truncate(0);
  pool.truncate(0);
  incomplete.truncate(0);
  leaders.truncate(0);
  work.truncate(0);
}

std::uint32_t Tables::open(std::uint32_t call) {
  const std::uint32_t table = variants[call].link = all.size();
  all.push({.call = call, .work_below = work.size()});
  incomplete.push(table);
  leaders.push(table);
  return table;
}

bool Tables::add_answer(std::uint32_t table, Cell answer) {
  const auto [entry, is_new] = variants.insert(answer, table);
  if (!is_new) return false;
  Table& grown = all[table];
  (grown.last_answer == Variants::none ? grown.first_answer : variants[grown.last_answer].link) = entry;
  grown.last_answer = entry;
  for (std::uint32_t at = grown.first_consumer; at != Variants::none; at = consumers[at].next_consumer) {
    if (!std::exchange(consumers[at].is_queued, true)) work.push(at);
  }
  return true;
}

void Tables::add_consumer(Consumer consumer) {
  while (leaders.back() > consumer.table) leaders.pop();
  Table& table = all[consumer.table];
  consumer.next_consumer = std::exchange(table.first_consumer, consumers.size());
  consumer.is_queued = table.first_answer != Variants::none;
  if (consumer.is_queued) work.push(consumers.size());
  consumers.push(consumer);
}

std::uint32_t Tables::next_answer(const Consumer& consumer) const {
  if (all[consumer.owner].is_complete) return Variants::none;
  return consumer.last_answer == Variants::none ? all[consumer.table].first_answer
                                                : variants[consumer.last_answer].link;
}

std::optional<std::uint32_t> Tables::take_work(std::uint32_t leader) {
  while (work.size() > all[leader].work_below) {
    const std::uint32_t consumer = work.pop();
    if (next_answer(consumers[consumer]) != Variants::none) return consumer;
  }
  return std::nullopt;
}

void Tables::close(std::uint32_t table, bool are_finished) {
  while (!leaders.empty() && leaders.back() >= table) leaders.pop();
  while (!incomplete.empty() && incomplete.back() >= table) {
    Table& closed = all[incomplete.pop()];
    closed.is_complete = true;
    if (!are_finished) variants[closed.call].link = Variants::none;
  }
}

}  // namespace surmise::prolog
