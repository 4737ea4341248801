// The table of ground terms: an arena of records under a hash index that is read without a lock.
#include "syntax/symbols.hpp"

#include <algorithm>
#include <atomic>
#include <charconv>
#include <cstring>
#include <forward_list>
#include <mutex>
#include <utility>
#include <vector>

#include "base/budget.hpp"
#include "base/diagnostics.hpp"
#include "base/hash.hpp"
#include "syntax/decimal.hpp"

namespace surmise::syntax {
namespace {

/// The kind of a record that holds the bytes of a name. Its length counts bytes, not arguments.
constexpr std::uint32_t text_kind = 7;

/// The second word of a name's record is its constant, or zero until there is one. So constants need no place
/// in the index, which spares each of them a cache miss.
std::atomic_ref<Symbol> constant_of(Symbol* name_record) {
  return std::atomic_ref(name_record[1]);
}

/// A term shares its parts, so its text can be exponentially longer than the work that made it.
constexpr std::size_t longest_text = std::size_t{16} << 20;

/// Open addressing. A slot holds a hash above an id, and is zero when free. The top bits of the hash
/// choose the slot, so that growing reads and writes memory in order.
class Table {
 public:
  explicit Table(std::uint32_t bits) : bits_(bits), slots_(std::size_t{1} << bits) {}

  std::uint32_t bits() const { return bits_; }
  bool has_room_for(std::size_t entries) const { return 4 * entries <= 3 * slots_.size(); }

  template <class Matches>
  Symbol find(std::uint32_t hash, const Matches& matches) const {
    for (std::size_t at = home(hash);; at = next(at)) {
      const std::uint64_t slot = slots_[at].load(std::memory_order_acquire);
      if (slot == 0) return Symbol::none;
      const auto offset = static_cast<std::uint32_t>(slot);
      if (slot >> 32 == hash && matches(offset)) return Symbol{offset};
    }
  }

  void insert(std::uint64_t slot) {
    std::size_t at = home(static_cast<std::uint32_t>(slot >> 32));
    while (slots_[at].load(std::memory_order_relaxed) != 0) at = next(at);
    slots_[at].store(slot, std::memory_order_release);
  }

  void insert_all(const Table& other) {
    for (const auto& entry : other.slots_) {
      if (const std::uint64_t slot = entry.load(std::memory_order_relaxed)) insert(slot);
    }
  }

 private:
  std::size_t home(std::uint32_t hash) const { return hash >> (32 - bits_); }
  std::size_t next(std::size_t at) const { return (at + 1) & (slots_.size() - 1); }

  std::uint32_t bits_;
  std::vector<std::atomic<std::uint64_t>> slots_;
};

bool is_negated(std::string_view name) {
  return name.starts_with('-');
}

/// Constants, and after them negated constants, come between numbers and strings.
int rank(const Symbols& symbols, Symbol symbol) {
  switch (symbols.kind(symbol)) {
    case SymbolKind::infimum:
      return 0;
    case SymbolKind::number:
    case SymbolKind::decimal:
      return 1;
    case SymbolKind::string:
      return 4;
    case SymbolKind::supremum:
      return 7;
    case SymbolKind::function:
      break;
  }
  const Signature signature = symbols.signature(symbol);
  return (signature.arity == 0 ? 2 : 5) + (is_negated(symbols.text(signature.name)) ? 1 : 0);
}

std::strong_ordering compare_numbers(const Symbols& symbols, Symbol left, Symbol right) {
  const bool left_is_whole = symbols.kind(left) == SymbolKind::number;
  const bool right_is_whole = symbols.kind(right) == SymbolKind::number;
  if (left_is_whole && right_is_whole) return symbols.number_of(left) <=> symbols.number_of(right);
  const std::string whole =
      left_is_whole || right_is_whole ? std::to_string(symbols.number_of(left_is_whole ? left : right)) : "";
  return compare_decimals(left_is_whole ? whole : symbols.string_of(left),
                          right_is_whole ? whole : symbols.string_of(right));
}

/// Orders two different symbols by all but their arguments.
std::strong_ordering compare_roots(const Symbols& symbols, Symbol left, Symbol right) {
  if (const auto order = rank(symbols, left) <=> rank(symbols, right); order != 0) return order;
  if (symbols.is_numeric(left)) return compare_numbers(symbols, left, right);
  if (symbols.kind(left) == SymbolKind::string) return symbols.string_of(left) <=> symbols.string_of(right);
  const Signature first = symbols.signature(left);
  const Signature second = symbols.signature(right);
  if (first.arity != second.arity) return first.arity <=> second.arity;
  return symbols.text(first.name) <=> symbols.text(second.name);
}

void write_quoted(std::string_view text, std::string& out) {
  out += '"';
  for (const char character : text) {
    if (character == '"' || character == '\\' || character == '\n') out += '\\';
    out += character == '\n' ? 'n' : character;
  }
  out += '"';
}

/// Writes all of a symbol but its arguments, and returns those.
std::span<const Symbol> write_root(const Symbols& symbols, Symbol symbol, std::string& out) {
  switch (symbols.kind(symbol)) {
    case SymbolKind::infimum:
      out += "#inf";
      return {};
    case SymbolKind::supremum:
      out += "#sup";
      return {};
    case SymbolKind::number:
      out += std::to_string(symbols.number_of(symbol));
      return {};
    case SymbolKind::decimal:
      out += symbols.string_of(symbol);
      return {};
    case SymbolKind::string:
      write_quoted(symbols.string_of(symbol), out);
      return {};
    case SymbolKind::function:
      break;
  }
  out += symbols.text(symbols.signature(symbol).name);
  return symbols.arguments(symbol);
}

}  // namespace

/// A record that may not be stored yet.
struct Symbols::Key {
  Key(SymbolKind kind, std::uint32_t value, std::span<const Symbol> arguments = {})
      : header(make_header(static_cast<std::uint32_t>(kind), arguments.size())),
        value(value),
        payload(std::as_bytes(arguments)) {
    std::uint64_t state = base::hash_step(0, std::uint64_t{header} << 32 | value);
    for (const Symbol argument : arguments) state = base::hash_step(state, id(argument));
    hash = finish(state);
  }

  explicit Key(std::string_view text)
      : header(make_header(text_kind, text.size())),
        payload(std::as_bytes(std::span(text.data(), text.size()))),
        hash(finish(std::hash<std::string_view>{}(text))) {}

  static std::uint32_t make_header(std::uint32_t kind, std::size_t length) {
    if (length > UINT32_MAX >> kind_bits) throw base::Interrupted(base::Limit::memory);
    return static_cast<std::uint32_t>(length) << kind_bits | kind;
  }

  /// Never zero, which marks a free slot.
  static std::uint32_t finish(std::uint64_t state) {
    return static_cast<std::uint32_t>(base::hash_step(state, 0) >> 32) | 1;
  }

  std::uint32_t header;
  std::uint32_t value = 0;
  std::span<const std::byte> payload;
  std::uint32_t hash = 0;
};

/// The index is split into shards that grow one at a time, so that memory rises in steps small enough
/// for a Budget to stop it near its limit.
struct Symbols::Index {
  static constexpr std::size_t shard_count = 16;

  struct Shard {
    /// Outgrown tables stay, since a reader may still be in one. Together they are smaller than the last.
    std::forward_list<Table> tables;
    std::size_t entries = 0;
  };

  Index() {
    for (std::size_t i = 0; i < shard_count; ++i) current[i] = &shards[i].tables.emplace_front(5);
  }

  /// The last shard gets twice the share of the first, so they do not all fill at once.
  static std::size_t shard_of(std::uint32_t hash) {
    const std::size_t byte = (hash >> 1) & 255;
    return byte * (byte + 512) * shard_count / (std::size_t{256} * (256 + 512));
  }

  /// Makes room for one more entry.
  Table& table_for(std::uint32_t hash) {
    const std::size_t position = shard_of(hash);
    Shard& shard = shards[position];
    if (const Table& full = shard.tables.front(); !full.has_room_for(++shard.entries)) {
      Table& larger = shard.tables.emplace_front(full.bits() + 1);
      larger.insert_all(full);
      current[position].store(&larger, std::memory_order_release);
    }
    return shard.tables.front();
  }

  std::array<std::atomic<const Table*>, shard_count> current;
  /// What writers change is kept off the cache lines that readers load.
  alignas(64) std::mutex writing;
  std::array<Shard, shard_count> shards;
  std::uint32_t end = 0;
};

Symbols::Symbols() : index_(std::make_unique<Index>()) {
  // These get the offsets that the header promises.
  name("");
  intern(Key(SymbolKind::infimum, 0));
  intern(Key(SymbolKind::supremum, 0));
}

Symbols::~Symbols() = default;

Symbol Symbols::look_up(const Key& key) const {
  const Table& table = *index_->current[Index::shard_of(key.hash)].load(std::memory_order_acquire);
  return table.find(key.hash, [&](std::uint32_t offset) {
    const Symbol* words = record(offset);
    return id(words[0]) == key.header &&
           ((key.header & kind_mask) == text_kind || id(words[1]) == key.value) &&
           (key.payload.empty() || std::memcmp(words + 2, key.payload.data(), key.payload.size()) == 0);
  });
}

std::uint32_t Symbols::append(const Key& key) {
  const auto size = static_cast<std::uint32_t>(2 + (key.payload.size() + 3) / 4);
  std::uint32_t offset = index_->end;
  std::uint32_t chunk = chunk_of(offset);
  while (chunk < chunks_.size() && offset + size > chunk_start(chunk + 1)) offset = chunk_start(++chunk);
  if (chunk >= chunks_.size()) throw base::Interrupted(base::Limit::memory);
  if (!chunks_[chunk]) {
    chunks_[chunk] = std::make_unique_for_overwrite<Symbol[]>(chunk_start(chunk + 1) - chunk_start(chunk));
  }
  Symbol* words = record(offset);
  words[0] = Symbol{key.header};
  words[1] = Symbol{key.value};
  if (!key.payload.empty()) std::memcpy(words + 2, key.payload.data(), key.payload.size());
  index_->end = offset + size;
  return offset;
}

Symbol Symbols::intern(const Key& key) {
  if (const Symbol found = look_up(key); found != Symbol::none) return found;
  const std::lock_guard lock(index_->writing);
  if (const Symbol found = look_up(key); found != Symbol::none) return found;
  Table& table = index_->table_for(key.hash);
  const std::uint32_t offset = append(key);
  table.insert(std::uint64_t{key.hash} << 32 | offset);
  return Symbol{offset};
}

Name Symbols::name(std::string_view text) {
  return Name{id(intern(Key(text)))};
}

Name Symbols::negated(Name name) {
  const std::string_view spelling = text(name);
  return is_negated(spelling) ? this->name(spelling.substr(1)) : this->name('-' + std::string(spelling));
}

Symbol Symbols::large_number(std::int32_t value) {
  return intern(Key(SymbolKind::number, static_cast<std::uint32_t>(value)));
}

Symbol Symbols::decimal(std::string_view text) {
  const std::string canonical = canonical_decimal(text);
  const char* end = canonical.data() + canonical.size();
  std::int32_t whole = 0;
  const auto [stop, error] = std::from_chars(canonical.data(), end, whole);
  if (error == std::errc() && stop == end) return number(whole);
  return intern(Key(SymbolKind::decimal, static_cast<std::uint32_t>(name(canonical))));
}

Symbol Symbols::string(std::string_view text) {
  return intern(Key(SymbolKind::string, static_cast<std::uint32_t>(name(text))));
}

Symbol Symbols::function(Name name, std::span<const Symbol> arguments) {
  if (!arguments.empty())
    return intern(Key(SymbolKind::function, static_cast<std::uint32_t>(name), arguments));
  const std::atomic_ref<Symbol> constant = constant_of(record(static_cast<std::uint32_t>(name)));
  if (constant.load(std::memory_order_acquire) == Symbol{}) {
    const std::lock_guard lock(index_->writing);
    if (constant.load(std::memory_order_relaxed) == Symbol{}) {
      constant.store(Symbol{append(Key(SymbolKind::function, static_cast<std::uint32_t>(name)))},
                     std::memory_order_release);
    }
  }
  return constant.load(std::memory_order_acquire);
}

std::optional<Symbol> Symbols::find(Name name, std::span<const Symbol> arguments) const {
  if (arguments.empty()) {
    const Symbol constant =
        constant_of(record(static_cast<std::uint32_t>(name))).load(std::memory_order_acquire);
    return constant == Symbol{} ? std::nullopt : std::optional(constant);
  }
  const Symbol found = look_up(Key(SymbolKind::function, static_cast<std::uint32_t>(name), arguments));
  if (found == Symbol::none) return std::nullopt;
  return found;
}

std::string_view Symbols::text(Name name) const {
  const Symbol* words = record(static_cast<std::uint32_t>(name));
  return {reinterpret_cast<const char*>(words + 2), id(words[0]) >> kind_bits};
}

std::strong_ordering Symbols::compare_stored(Symbol left, Symbol right) const {
  // Equal terms have equal ids, so the first pair of arguments that differ decides.
  while (kind(left) == SymbolKind::function && kind(right) == SymbolKind::function &&
         signature(left) == signature(right)) {
    const auto differing = std::ranges::mismatch(arguments(left), arguments(right));
    left = *differing.in1;
    right = *differing.in2;
  }
  return compare_roots(*this, left, right);
}

std::string Symbols::to_string(Symbol symbol) const {
  struct Open {
    std::span<const Symbol> rest;
    std::string_view closer;
  };
  std::string out;
  std::vector<Open> open;
  while (true) {
    const std::size_t start = out.size();
    const std::span<const Symbol> inner = write_root(*this, symbol, out);
    const bool tuple = out.size() == start || (out.size() == start + 1 && out.back() == '-');
    if (tuple || !inner.empty()) {
      out += '(';
      open.push_back({inner, tuple && inner.size() == 1 ? ",)" : ")"});
    }
    for (; !open.empty() && open.back().rest.empty(); open.pop_back()) out += open.back().closer;
    if (open.empty()) return out;
    if (out.size() > longest_text) {
      throw base::InputError({}, "a term is too large to write out: its text is longer than 16 MB");
    }
    if (inner.empty()) out += ',';
    symbol = open.back().rest.front();
    open.back().rest = open.back().rest.subspan(1);
  }
}

}  // namespace surmise::syntax
