#include "prolog/values.hpp"

#include <fmt/format.h>

#include <array>
#include <charconv>
#include <cmath>
#include <limits>
#include <utility>

#include "prolog/characters.hpp"

namespace surmise::prolog {
namespace {

/// The escapes of the characters from 7 to 13.
constexpr std::string_view control_letters = "abtnvfr";

bool spells_number(std::string_view name) {
  return !name.empty() && (is_digit(name.front()) || name.front() == '-');
}

}  // namespace

Signature functor(Symbols& symbols, std::string_view text, std::uint32_t arity) {
  if (arity == 2 && text == ",") return {Name{}, 2};
  return {is_word(text) ? symbols.name(text) : symbols.name(quoted(text, '\'')), arity};
}

Symbol atom_symbol(Symbols& symbols, std::string_view text) {
  return symbols.function(functor(symbols, text, 0).name);
}

Symbol number_symbol(Symbols& symbols, Number number) {
  if (!number.is_real && std::in_range<std::int32_t>(number.integer)) {
    return symbols.number(static_cast<std::int32_t>(number.integer));
  }
  return symbols.function(symbols.name(to_string(number)));
}

Symbol list_symbol(Symbols& symbols, std::span<const Symbol> elements) {
  const Name cons = symbols.name(cons_name);
  Symbol list = symbols.function(symbols.name(nil_name));
  for (std::size_t i = elements.size(); i-- > 0;)
    list = symbols.function(cons, std::array{elements[i], list});
  return list;
}

Type type_of(const Symbols& symbols, Symbol symbol) {
  const syntax::SymbolKind kind = symbols.kind(symbol);
  if (kind == syntax::SymbolKind::number) return Type::integer;
  if (kind == syntax::SymbolKind::string) return Type::string;
  const Signature signature = symbols.signature(symbol);
  if (signature.arity > 0) return Type::compound;
  const std::string_view name = symbols.text(signature.name);
  if (!spells_number(name)) return Type::atom;
  return name.find('.') == std::string_view::npos ? Type::integer : Type::real;
}

std::optional<Number> number_of(const Symbols& symbols, Symbol symbol) {
  if (symbols.kind(symbol) == syntax::SymbolKind::number) {
    return Number::of(std::int64_t{symbols.number_of(symbol)});
  }
  const Type type = type_of(symbols, symbol);
  if (type != Type::integer && type != Type::real) return std::nullopt;
  const std::string_view name = symbols.text(symbols.signature(symbol).name);
  Number number{.is_real = type == Type::real};
  if (!number.is_real) {
    std::from_chars(name.data(), name.data() + name.size(), number.integer);
  } else if (name.ends_with("NaN")) {
    number.real = std::numeric_limits<double>::quiet_NaN();
  } else {
    std::from_chars(name.data(), name.data() + name.size(), number.real);
    if (name.ends_with("Inf")) number.real *= std::numeric_limits<double>::infinity();
  }
  return number;
}

std::string text_of(const Symbols& symbols, Name name) {
  const std::string_view spelling = symbols.text(name);
  if (spelling.empty()) return ",";
  if (spelling.front() != '\'') return std::string(spelling);
  if (spelling.find('\\') == std::string_view::npos)
    return std::string(spelling.substr(1, spelling.size() - 2));
  std::string text;
  for (std::size_t at = 1; at + 1 < spelling.size(); ++at) {
    const bool is_escape = spelling[at] == '\\';
    if (is_escape) ++at;
    const std::size_t control = control_letters.find(spelling[at]);
    if (is_escape && control != std::string_view::npos) {
      text += static_cast<char>('\a' + control);
    } else if (is_escape && spelling[at] == 'u') {
      int code = 0;
      std::from_chars(spelling.data() + at + 1, spelling.data() + at + 5, code, 16);
      at += 4;
      text += static_cast<char>(code);
    } else {
      text += spelling[at];
    }
  }
  return text;
}

std::string to_string(Number number) {
  if (!number.is_real) return std::to_string(number.integer);
  if (std::isnan(number.real)) return "1.5NaN";
  if (std::isinf(number.real)) return number.real < 0 ? "-1.0Inf" : "1.0Inf";
  const double size = std::abs(number.real);
  const bool is_plain = size == 0 || (size >= 1e-4 && size < 1e15);
  std::array<char, 32> digits{};
  std::string text(digits.data(),
                   std::to_chars(digits.data(), digits.data() + digits.size(), number.real,
                                 is_plain ? std::chars_format::fixed : std::chars_format::scientific)
                       .ptr);
  if (text.find('.') == std::string::npos) text.insert(is_plain ? text.size() : text.find('e'), ".0");
  if (const std::size_t padded = text.find("e-0"); padded != std::string::npos) text.erase(padded + 2, 1);
  return text;
}

std::string quoted(std::string_view text, char quote) {
  std::string out(1, quote);
  out.reserve(text.size() + 2);
  for (const char byte : text) {
    if (byte >= '\a' && byte <= '\r') {
      out += {'\\', control_letters[byte - '\a']};
    } else if (static_cast<unsigned char>(byte) < ' ' || byte == '\x7F') {
      out += fmt::format("\\u{:04X}", static_cast<int>(byte));
    } else {
      if (byte == quote || byte == '\\') out += '\\';
      out += byte;
    }
  }
  out += quote;
  return out;
}

std::string indicator(const Symbols& symbols, Signature predicate) {
  return fmt::format("{}/{}", predicate.name == Name{} ? "','" : symbols.text(predicate.name),
                     predicate.arity);
}

std::string most_general_goal(const Symbols& symbols, Signature predicate) {
  std::string goal(symbols.text(predicate.name));
  for (std::uint32_t i = 0; i < predicate.arity; ++i) goal += i == 0 ? "(_" : ",_";
  return predicate.arity == 0 ? goal : goal + ')';
}

}  // namespace surmise::prolog
