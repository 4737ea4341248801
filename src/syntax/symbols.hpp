// Ground terms, interned to 32-bit ids so that equality is one comparison.
#pragma once

#include <array>
#include <bit>
#include <compare>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace surmise::syntax {

/// A ground term or atom. Ids depend on thread timing: no result may depend on their order.
/// They are not dense. `#inf` and `#sup` have the same id in every table.
enum class Symbol : std::uint32_t { infimum = 2, supremum = 4, none = UINT32_MAX };

/// An interned identifier. A classically negated one starts with '-'; a tuple's is empty,
/// and is `Name{}`.
enum class Name : std::uint32_t {};

/// A decimal is a number that is no 32-bit integer. It is ordered among the numbers, and has no arithmetic.
enum class SymbolKind : std::uint8_t { infimum, number, string, function, supremum, decimal };

struct Signature {
  Name name{};
  std::uint32_t arity = 0;
  friend auto operator<=>(const Signature&, const Signature&) = default;
};

/// Safe to share between threads. The views that it returns stay valid as long as it lives.
class Symbols {
 public:
  Symbols();
  ~Symbols();

  Name name(std::string_view text);
  /// `-p` for `p`, and `p` for `-p`.
  Name negated(Name name);
  Symbol number(std::int32_t value) {
    if (value < -immediate_limit || value >= immediate_limit) return large_number(value);
    return Symbol{immediate_zero + static_cast<std::uint32_t>(value)};
  }
  /// `text` is `-?digits(.digits)?`. A whole number within 32 bits is the same symbol as `number` gives.
  Symbol decimal(std::string_view text);
  Symbol string(std::string_view text);
  /// A constant when `arguments` is empty.
  Symbol function(Name name, std::span<const Symbol> arguments = {});
  /// Like `function`, but adds nothing to the table.
  std::optional<Symbol> find(Name name, std::span<const Symbol> arguments) const;

  std::string_view text(Name name) const;
  SymbolKind kind(Symbol symbol) const {
    return is_immediate(symbol) ? SymbolKind::number : static_cast<SymbolKind>(word(symbol, 0) & kind_mask);
  }
  bool is_numeric(Symbol symbol) const {
    return kind(symbol) == SymbolKind::number || kind(symbol) == SymbolKind::decimal;
  }
  std::int32_t number_of(Symbol number) const {
    return static_cast<std::int32_t>(is_immediate(number) ? id(number) - immediate_zero : word(number, 1));
  }
  /// Of a string or a decimal.
  std::string_view string_of(Symbol string) const { return text(Name{word(string, 1)}); }
  Signature signature(Symbol function) const {
    return {Name{word(function, 1)}, word(function, 0) >> kind_bits};
  }
  std::span<const Symbol> arguments(Symbol function) const {
    const Symbol* words = record(id(function));
    return {words + 2, id(words[0]) >> kind_bits};
  }

  /// The term order of ASP's comparisons.
  std::strong_ordering compare(Symbol left, Symbol right) const {
    if (left == right || (is_immediate(left) && is_immediate(right))) return left <=> right;
    return compare_stored(left, right);
  }
  /// Throws InputError if the text would be longer than 16 MB.
  std::string to_string(Symbol symbol) const;

  /// Lets programs that are parsed into this table write decimals, which plain ASP does not have.
  void allow_decimals() { allows_decimals_ = true; }
  bool allows_decimals() const { return allows_decimals_; }

 private:
  // An id with its top bit set is a small number. Any other is the offset of a record of words: the
  // kind and length, then a name or value, then the arguments. Records lie in chunks that double in
  // size and never move, so reading takes no lock.
  static constexpr std::int32_t immediate_limit = (1 << 30) - 1;
  static constexpr std::uint32_t immediate_zero = 0xC0000000;
  static constexpr std::uint32_t kind_bits = 3;
  static constexpr std::uint32_t kind_mask = (1U << kind_bits) - 1;
  static constexpr std::uint32_t first_chunk_bits = 12;

  struct Key;
  struct Index;

  static std::uint32_t id(Symbol symbol) { return static_cast<std::uint32_t>(symbol); }
  static bool is_immediate(Symbol symbol) { return (id(symbol) >> 31) != 0; }
  static std::uint32_t chunk_of(std::uint32_t offset) {
    return static_cast<std::uint32_t>(std::bit_width(offset >> first_chunk_bits));
  }
  static std::uint32_t chunk_start(std::uint32_t chunk) { return ((1U << chunk) >> 1) << first_chunk_bits; }
  Symbol* record(std::uint32_t offset) const {
    const std::uint32_t chunk = chunk_of(offset);
    return chunks_[chunk].get() + (offset - chunk_start(chunk));
  }
  std::uint32_t word(Symbol symbol, int position) const { return id(record(id(symbol))[position]); }

  Symbol large_number(std::int32_t value);
  std::strong_ordering compare_stored(Symbol left, Symbol right) const;
  Symbol look_up(const Key& key) const;
  Symbol intern(const Key& key);
  std::uint32_t append(const Key& key);

  std::array<std::unique_ptr<Symbol[]>, 32 - first_chunk_bits> chunks_;
  std::unique_ptr<Index> index_;
  bool allows_decimals_ = false;
};

/// Sorts symbols by the term order.
struct TermOrder {
  const Symbols& symbols;
  bool operator()(Symbol left, Symbol right) const { return symbols.compare(left, right) < 0; }
};

}  // namespace surmise::syntax
