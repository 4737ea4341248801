// Ground terms, interned to 32-bit ids so that equality is one comparison.
#pragma once

#include <compare>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace surmise::syntax {

/// A ground term or atom. Ids depend on thread timing: no result may depend on their order.
enum class Symbol : std::uint32_t { none = UINT32_MAX };

/// An interned identifier. A classically negated one starts with '-'; a tuple's is empty.
enum class Name : std::uint32_t {};

enum class SymbolKind : std::uint8_t { infimum, number, string, function, supremum };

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
  Symbol number(std::int32_t value);
  Symbol string(std::string_view text);
  /// A constant when `arguments` is empty.
  Symbol function(Name name, std::span<const Symbol> arguments = {});
  /// Like `function`, but adds nothing to the table.
  std::optional<Symbol> find(Name name, std::span<const Symbol> arguments) const;

  std::string_view text(Name name) const;
  SymbolKind kind(Symbol symbol) const;
  std::int32_t number_of(Symbol number) const;
  std::string_view string_of(Symbol string) const;
  Signature signature(Symbol function) const;
  std::span<const Symbol> arguments(Symbol function) const;

  /// The term order of ASP's comparisons.
  std::strong_ordering compare(Symbol left, Symbol right) const;
  std::string to_string(Symbol symbol) const;

 private:
  struct Store;
  std::unique_ptr<Store> store_;
};

}  // namespace surmise::syntax
