// Atoms, strings, characters and the spelling of numbers.
#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <vector>

#include "base/diagnostics.hpp"
#include "prolog/arithmetic.hpp"
#include "prolog/builtins.hpp"
#include "prolog/characters.hpp"
#include "prolog/heap.hpp"
#include "prolog/lexer.hpp"

namespace surmise::prolog {
namespace {

using Text = std::u32string;

/// The ways in which a term can hold text.
enum class Form : std::uint8_t { atom, string, codes, chars };

Text decode(Heap& heap, std::string_view bytes) {
  heap.meter.charge(std::ssize(bytes) / 8);
  Text text(bytes.size(), 0);
  std::size_t length = 0;
  for (std::size_t at = 0; at < bytes.size();) text[length++] = next_character(bytes, at);
  text.resize(length);
  return text;
}

std::string encode(std::u32string_view text) {
  std::string bytes;
  for (const char32_t character : text) append_character(bytes, character);
  return bytes;
}

/// The text of an atomic term.
Text atomic_text(Heap& heap, Cell cell, std::string_view type = "atom") {
  const TermView term = heap.view(cell);
  const Type kind = term.type();
  if (kind == Type::variable || kind == Type::compound || cell == heap.nil) heap.type_error(type, cell);
  if (kind == Type::string) return decode(heap, heap.symbols.string_of(term.symbol()));
  if (kind != Type::atom) return decode(heap, to_string(term.number()));
  const std::string_view name = heap.symbols.text(term.functor().name);
  return name.starts_with('\'') ? decode(heap, text_of(heap.symbols, term.functor().name))
                                : decode(heap, name);
}

char32_t need_character(Heap& heap, Cell cell) {
  const Text text = heap.type(cell) == Type::atom ? atomic_text(heap, cell) : Text();
  if (text.size() != 1) heap.type_error("character", cell);
  return text.front();
}

char32_t need_code(Heap& heap, Cell cell) {
  std::int64_t code = -1;
  if (!heap.get_integer(cell, code) || code < 0 || code > last_character)
    heap.type_error("character_code", cell);
  return static_cast<char32_t>(code);
}

/// The text of an atomic term, or of a list of codes or of characters.
Text any_text(Heap& heap, Cell cell) {
  if (!heap.is_cons(cell) && cell != heap.nil) return atomic_text(heap, cell, "text");
  const std::vector<Cell> items = heap.need_list(cell);
  Text text;
  text.reserve(items.size());
  const bool has_characters = heap.type(cell == heap.nil ? cell : items.front()) == Type::atom;
  for (const Cell item : items) {
    text += has_characters ? need_character(heap, item) : need_code(heap, item);
  }
  return text;
}

Cell make_text(Heap& heap, std::u32string_view text, Form form) {
  if (form == Form::atom) return heap.atom(encode(text));
  if (form == Form::string) return Cell(heap.symbols.string(encode(text)));
  std::vector<Cell> items;
  items.reserve(text.size());
  for (const char32_t& character : text) {
    items.push_back(form == Form::codes ? heap.integer(character) : heap.atom(encode({&character, 1})));
  }
  return heap.list(items, heap.nil);
}

/// An atom or a string is made, but any atomic term that is given may hold the text.
bool unify_text(Heap& heap, Cell term, std::u32string_view text, Form form) {
  if (term.is(Tag::reference)) return heap.unify(term, make_text(heap, text, form));
  return atomic_text(heap, term) == text;
}

/// Whether the term is a string or a list, which is what may stand for codes or characters.
bool is_spelling(Heap& heap, Cell term) {
  return heap.is_cons(term) || term == heap.nil || heap.type(term) == Type::string;
}

Text spelt_text(Heap& heap, Cell term) {
  if (!is_spelling(heap, term)) heap.type_error("list", term);
  return any_text(heap, term);
}

bool holds_text(Heap& heap, Cell term) {
  return heap.is_ground(term) && (heap.arity(term) == 0 || heap.is_cons(term));
}

std::optional<Number> number_in(std::u32string_view text) {
  try {
    return parse_number(encode(text));
  } catch (const base::InputError&) {
    refuse_overflow();
  }
}

/// `atom_codes/2` and `atom_chars/2`.
template <Form form>
bool spell_atom(Heap& heap, const Cell* arguments) {
  if (!arguments[0].is(Tag::reference)) {
    const Cell spelling = make_text(heap, atomic_text(heap, arguments[0]), form);
    if (!heap.is_ground(arguments[1])) return heap.unify(arguments[1], spelling);
    if (heap.unify(arguments[1], spelling)) return true;
  }
  return heap.unify(arguments[0], make_text(heap, spelt_text(heap, arguments[1]), Form::atom));
}

/// The conversions from and to strings, which take text in any form.
template <Form first, Form second>
bool convert_text(Heap& heap, const Cell* arguments) {
  if (holds_text(heap, arguments[0])) {
    const Text text = any_text(heap, arguments[0]);
    return holds_text(heap, arguments[1]) ? any_text(heap, arguments[1]) == text
                                          : heap.unify(arguments[1], make_text(heap, text, second));
  }
  if (second >= Form::codes && heap.arity(arguments[0]) > 0 && !heap.is_cons(arguments[0]))
    heap.type_error("text", arguments[0]);
  const Text text = second >= Form::codes ? spelt_text(heap, arguments[1]) : any_text(heap, arguments[1]);
  return heap.unify(arguments[0], make_text(heap, text, first));
}

template <Form form>
bool spell_number(Heap& heap, const Cell* arguments) {
  const bool is_given = !arguments[0].is(Tag::reference);
  if (is_given && !heap.number_of(arguments[0])) heap.type_error("number", arguments[0]);
  if (is_given && !heap.is_ground(arguments[1])) {
    return heap.unify(arguments[1], make_text(heap, atomic_text(heap, arguments[0]), form));
  }
  Text text = spelt_text(heap, arguments[1]);
  if (form != Form::string) text.erase(text.begin(), std::ranges::find_if_not(text, is_layout));
  const std::optional<Number> number = number_in(text);
  if (!number && form != Form::string)
    heap.raise(heap.compound("syntax_error", {heap.atom("illegal_number")}));
  return number && heap.unify(arguments[0], heap.number(*number));
}

bool atom_number(Heap& heap, const Cell* arguments) {
  if (const Type type = heap.type(arguments[0]); type == Type::atom || type == Type::string) {
    const std::optional<Number> number = number_in(any_text(heap, arguments[0]));
    return number && heap.unify(arguments[1], heap.number(*number));
  }
  if (!heap.number_of(arguments[1])) heap.type_error("number", arguments[1]);
  return heap.unify(arguments[0], make_text(heap, atomic_text(heap, arguments[1]), Form::atom));
}

bool char_code(Heap& heap, const Cell* arguments) {
  if (!arguments[0].is(Tag::reference)) {
    const char32_t code = need_character(heap, arguments[0]);
    return arguments[1].is(Tag::reference) ? heap.unify(arguments[1], heap.integer(code))
                                           : heap.need_integer(arguments[1]) == code;
  }
  heap.need_integer(arguments[1]);
  return unify_text(heap, arguments[0], Text(1, need_code(heap, arguments[1])), Form::atom);
}

bool text_length(Heap& heap, const Cell* arguments) {
  const Text text = any_text(heap, arguments[0]);
  if (!arguments[1].is(Tag::reference)) return heap.need_integer(arguments[1]) == std::ssize(text);
  return heap.unify(arguments[1], heap.integer(std::ssize(text)));
}

template <Form form, char32_t (*change)(char32_t)>
bool change_case(Heap& heap, const Cell* arguments) {
  Text text = atomic_text(heap, arguments[0]);
  std::ranges::transform(text, text.begin(), change);
  return unify_text(heap, arguments[1], text, form);
}

/// The library asks for a form by giving a text of that form.
Form form_named(Heap& heap, Cell name) {
  return heap.type(name) == Type::string ? Form::string : Form::atom;
}

/// `'$join'(Form, Left, Right, Whole)`
bool join_texts(Heap& heap, const Cell* arguments) {
  Text whole = atomic_text(heap, arguments[1]);
  whole += atomic_text(heap, arguments[2]);
  return unify_text(heap, arguments[3], whole, form_named(heap, arguments[0]));
}

/// `'$part'(Form, Whole, Before, Length, Part)`
bool part_of_text(Heap& heap, const Cell* arguments) {
  const Text whole = atomic_text(heap, arguments[1]);
  const Text part = whole.substr(heap.need_natural(arguments[2]), heap.need_natural(arguments[3]));
  return unify_text(heap, arguments[4], part, form_named(heap, arguments[0]));
}

/// `'$places'(Whole, Part, Positions)`
bool places_of_text(Heap& heap, const Cell* arguments) {
  const Text whole = atomic_text(heap, arguments[0]);
  const Text part = atomic_text(heap, arguments[1]);
  heap.meter.charge(std::ssize(whole) * std::ssize(part) / 256);
  std::vector<Cell> places;
  for (std::size_t at = whole.find(part); at != Text::npos; at = whole.find(part, at + 1)) {
    places.push_back(heap.integer(static_cast<std::int64_t>(at)));
  }
  return heap.unify(arguments[2], heap.list(places, heap.nil));
}

bool atomic_list_concat(Heap& heap, const Cell* arguments) {
  const Text separator = atomic_text(heap, arguments[1]);
  if (heap.is_ground(arguments[0]) || arguments[2].is(Tag::reference)) {
    Text whole;
    const std::vector<Cell> items = heap.need_list(arguments[0]);
    for (std::size_t i = 0; i < items.size(); ++i) {
      heap.meter.charge(std::ssize(separator) / 8);
      if (i > 0) whole += separator;
      whole += atomic_text(heap, items[i], "text");
    }
    return heap.unify(arguments[2], make_text(heap, whole, Form::atom));
  }
  if (separator.empty()) heap.domain_error("non_empty_atom", arguments[1]);
  const Text whole = atomic_text(heap, arguments[2]);
  std::vector<Cell> parts;
  for (std::size_t start = 0; start <= whole.size();) {
    const std::size_t end = std::min(whole.find(separator, start), whole.size());
    parts.push_back(make_text(heap, whole.substr(start, end - start), Form::atom));
    start = end + separator.size();
  }
  return heap.unify(arguments[0], heap.list(parts, heap.nil));
}

/// The padding of a part is skipped before its end is looked for, so separators that are padding too count
/// once.
bool split_string(Heap& heap, const Cell* arguments) {
  Text whole = any_text(heap, arguments[0]);
  const Text separators = any_text(heap, arguments[1]);
  const Text padding = any_text(heap, arguments[2]);
  whole.erase(whole.find_last_not_of(padding) + 1);
  std::vector<Cell> parts;
  for (std::size_t start = 0; start <= whole.size();) {
    start = std::min(whole.find_first_not_of(padding, start), whole.size());
    const std::size_t end = std::min(whole.find_first_of(separators, start), whole.size());
    Text part = whole.substr(start, end - start);
    part.erase(part.find_last_not_of(padding) + 1);
    parts.push_back(make_text(heap, part, Form::string));
    start = end + 1;
  }
  return heap.unify(arguments[3], heap.list(parts, heap.nil));
}

/// `'$character'(Given, Code, Lower, Upper, Class)`, for a character or a code.
bool classify_character(Heap& heap, const Cell* arguments) {
  const Text text = heap.type(arguments[0]) == Type::integer ? Text(1, need_code(heap, arguments[0]))
                                                             : atomic_text(heap, arguments[0], "character");
  if (text.size() != 1) heap.type_error("character", arguments[0]);
  const char32_t code = text.front();
  const char* const kind = is_digit(code)                         ? "digit"
                           : is_alphanumeric(code) && code != '_' ? "letter"
                           : is_layout(code)                      ? "space"
                           : code > ' ' && code != '\x7F'         ? "punct"
                                                                  : "cntrl";
  return heap.unify(arguments[1], heap.integer(code)) &&
         heap.unify(arguments[2], heap.integer(to_lower(code))) &&
         heap.unify(arguments[3], heap.integer(to_upper(code))) && heap.unify(arguments[4], heap.atom(kind));
}

constexpr auto on_texts = std::to_array<NamedBuiltin>({
    {"atom_codes", 2, spell_atom<Form::codes>},
    {"atom_chars", 2, spell_atom<Form::chars>},
    {"atom_string", 2, convert_text<Form::atom, Form::string>},
    {"string_codes", 2, convert_text<Form::string, Form::codes>},
    {"string_chars", 2, convert_text<Form::string, Form::chars>},
    {"string_to_atom", 2, convert_text<Form::string, Form::atom>},
    {"number_codes", 2, spell_number<Form::codes>},
    {"number_chars", 2, spell_number<Form::chars>},
    {"number_string", 2, spell_number<Form::string>},
    {"atom_number", 2, atom_number},
    {"char_code", 2, char_code},
    {"atom_length", 2, text_length},
    {"string_length", 2, text_length},
    {"upcase_atom", 2, change_case<Form::atom, to_upper>},
    {"downcase_atom", 2, change_case<Form::atom, to_lower>},
    {"string_upper", 2, change_case<Form::string, to_upper>},
    {"string_lower", 2, change_case<Form::string, to_lower>},
    {"atomic_list_concat", 3, atomic_list_concat},
    {"split_string", 4, split_string},
    {"$join", 4, join_texts},
    {"$part", 5, part_of_text},
    {"$places", 3, places_of_text},
    {"$character", 5, classify_character},
});

}  // namespace

std::span<const NamedBuiltin> text_builtins() {
  return on_texts;
}

}  // namespace surmise::prolog
