// The parser alternates between expecting an operand and expecting what follows one.
#include "prolog/parser.hpp"

#include <fmt/format.h>

#include <span>
#include <tuple>
#include <utility>

#include "prolog/characters.hpp"

namespace surmise::prolog {

Parser::Parser(Symbols& symbols, const Operators& operators, std::string_view text, base::SourceId source,
               const base::Budget& budget)
    : symbols_(symbols),
      operators_(operators),
      lexer_(text, source),
      ticker_(budget),
      builder_(symbols),
      cons_(symbols.name(cons_name)),
      nil_(symbols.name(nil_name)) {}

std::optional<Sentence> Parser::read() {
  first_name.reset();
  advance(true);
  if (token_.kind == Token::Kind::end) return std::nullopt;
  if (token_.kind == Token::Kind::atom) first_name = name_of(token_.text);
  return sentence();
}

std::optional<Sentence> Parser::read_leniently(std::size_t start) {
  const auto before = std::tuple(lexer_, token_, first_name);
  builder_.finish({});
  lexer_.move_to(start);
  lexer_.is_lenient = true;
  try {
    std::optional<Sentence> meant = read();
    lexer_.is_lenient = false;
    if (meant) return meant;
  } catch (const base::InputError&) {
    // The fault is reported as Prolog would see it.
  }
  std::tie(lexer_, token_, first_name) = before;
  return std::nullopt;
}

void Parser::skip_sentence() {
  builder_.finish({});
  while (!at_sentence_end()) {
    try {
      advance(false);
    } catch (const base::InputError&) {
      // One fault is reported for each sentence.
    }
  }
}

void Parser::advance(bool operand_expected) {
  ticker_.tick();
  lexer_.next(token_, operand_expected);
}

bool Parser::at_sentence_end() const {
  return token_.kind == Token::Kind::full_stop || token_.kind == Token::Kind::end;
}

void Parser::fail(std::string_view expected) const {
  const std::string found = token_.kind == Token::Kind::end         ? "the end of the file"
                            : token_.kind == Token::Kind::full_stop ? "the full stop"
                            : token_.kind == Token::Kind::number    ? to_string(token_.number)
                                                                    : quoted(token_.text, '\'');
  throw base::InputError(lexer_.location(token_.offset),
                         fmt::format("expected {}, found {}", expected, found));
}

void Parser::fail_by_priority(std::size_t offset) const {
  throw base::InputError(lexer_.location(offset), "the priority of this operator calls for brackets");
}

Sentence Parser::sentence() {
  const base::Location start = lexer_.location(token_.offset);
  open_.assign(1, {Kind::sentence});
  parts_.clear();
  names_.clear();
  if (!numbers_.empty()) numbers_ = {};
  for (bool operand_expected = true; !open_.empty();) {
    operand_expected = operand_expected ? start_operand() : follow_operand();
  }
  return {builder_.finish(parts_.back()), std::move(names_), start};
}

bool Parser::start_operand() {
  switch (token_.kind) {
    case Token::Kind::number:
      return leaf(Cell(number_symbol(symbols_, token_.number)));
    case Token::Kind::variable:
      return leaf(variable());
    case Token::Kind::string:
      return leaf(Cell(text(double_quotes)));
    case Token::Kind::codes:
      return leaf(Cell(text(DoubleQuotes::codes)));
    case Token::Kind::atom:
      return start_with_name(name_of(token_.text));
    default:
      break;
  }
  if (token_.is('(')) return begin(Kind::brackets);
  const bool is_list = token_.is('[');
  if (!is_list && !token_.is('{')) fail("a term");
  begin(is_list ? Kind::list : Kind::braces);
  if (!token_.is(is_list ? ']' : '}')) return true;
  open_.pop_back();
  return start_with_name(is_list ? nil_ : name_of("{}"));
}

bool Parser::begin(Kind kind, Name name) {
  open_.push_back({.kind = kind,
                   .name = name,
                   .first = parts_.size(),
                   .comma_separates = kind == Kind::arguments || kind == Kind::list,
                   .bar_separates = kind == Kind::list});
  advance(true);
  return true;
}

bool Parser::begin_operation(Name name, Operator op, std::size_t first) {
  const Open& outer = open_.back();
  open_.push_back(
      {Kind::operation, name, first, op.priority, op.right, outer.comma_separates, outer.bar_separates});
  return true;
}

bool Parser::leaf(Cell cell) {
  advance(false);
  return operand(cell, 0);
}

bool Parser::operand(Cell cell, int priority) {
  parts_.push_back(cell);
  priority_ = priority;
  return false;
}

Operator Parser::prefix_operator(Name name) const {
  if (lexer_.is_lenient && symbols_.text(name) == "not") return {900, 900, 900};
  if (lexer_.is_lenient && symbols_.text(name) == "abs") return {200, 200, 200};
  return operators_.find(name, Fixity::prefix);
}

bool Parser::start_with_name(Name name) {
  if (token_.opens_arguments) {
    advance(false);
    return begin(Kind::arguments, name);
  }
  const std::size_t offset = token_.offset;
  const Operator op = token_.is_quoted ? Operator{} : prefix_operator(name);
  advance(op.priority > 0);
  if (!op || !at_operand()) return operand(Cell(symbols_.function(name)), 0);
  if (op.priority > open_.back().most) fail_by_priority(offset);
  return begin_operation(name, op, parts_.size());
}

bool Parser::at_operand() {
  if (token_.kind == Token::Kind::punctuation) return token_.is('(') || token_.is('[') || token_.is('{');
  if (token_.kind != Token::Kind::atom || token_.opens_arguments || token_.is_quoted)
    return !at_sentence_end();
  if (lexer_.is_lenient && token_.text == ":-") return false;
  const Name name = name_of(token_.text);
  return !operators_.find(name, Fixity::infix) || operators_.find(name, Fixity::prefix);
}

std::optional<Name> Parser::operator_name() {
  if (token_.is(',') && !open_.back().comma_separates) return Name{};
  if (token_.is('|') && !open_.back().bar_separates) return name_of("|");
  if (token_.kind == Token::Kind::atom) return name_of(token_.text);
  return std::nullopt;
}

bool Parser::follow_operand() {
  const std::optional<Name> name = operator_name();
  if (!name) return close();
  const auto fits = [&](Operator op) {
    return op && op.priority <= open_.back().most && priority_ <= op.left;
  };
  const Operator infix = operators_.find(*name, Fixity::infix);
  const Operator postfix = operators_.find(*name, Fixity::postfix);
  if (fits(infix)) {
    advance(true);
    if (!postfix || at_operand()) return begin_operation(*name, infix, parts_.size() - 1);
  } else if (fits(postfix)) {
    advance(false);
  } else {
    if ((infix || postfix) && open_.back().kind != Kind::operation) fail_by_priority(token_.offset);
    return close();
  }
  return operand(take(*name, parts_.size() - 1), postfix.priority);
}

bool Parser::close() {
  const Open open = open_.back();
  const bool is_sequence = open.kind == Kind::arguments || open.kind == Kind::list;
  if ((is_sequence && token_.is(',')) || (open.kind == Kind::list && token_.is('|'))) {
    if (token_.is('|')) open_.back().kind = Kind::tail;
    advance(true);
    return true;
  }
  open_.pop_back();
  switch (open.kind) {
    case Kind::sentence:
      if (token_.kind != Token::Kind::full_stop) fail("an operator or a full stop");
      return false;
    case Kind::operation:
      return operand(take(open.name, open.first), open.priority);
    case Kind::brackets:
      if (!token_.is(')')) fail("an operator or ')'");
      return leaf(pop());
    case Kind::braces:
      if (!token_.is('}')) fail("an operator or '}'");
      return leaf(take(name_of("{}"), open.first));
    case Kind::arguments:
      if (!token_.is(')')) fail("',' or ')'");
      return leaf(
          take(parts_.size() - open.first == 2 && symbols_.text(open.name) == "','" ? Name{} : open.name,
               open.first));
    default:
      if (!token_.is(']')) fail(open.kind == Kind::list ? "',' or ']'" : "']'");
      if (open.kind == Kind::list) parts_.emplace_back(symbols_.function(nil_));
      while (parts_.size() > open.first + 1) parts_.push_back(take(cons_, parts_.size() - 2));
      return leaf(pop());
  }
}

Cell Parser::pop() {
  const Cell last = parts_.back();
  parts_.pop_back();
  return last;
}

Cell Parser::take(Name name, std::size_t first) {
  ticker_.tick();
  const Cell compound = builder_.compound(name, std::span(parts_).subspan(first));
  parts_.resize(first);
  return compound;
}

Cell Parser::variable() {
  auto number = static_cast<std::uint32_t>(names_.size());
  if (token_.text != "_") number = numbers_.try_emplace(token_.text, number).first->second;
  if (number == names_.size()) names_.push_back(token_.text);
  return builder_.variable(number);
}

Symbol Parser::text(DoubleQuotes meaning) {
  const std::string_view all = token_.text;
  if (meaning == DoubleQuotes::string) return symbols_.string(all);
  if (meaning == DoubleQuotes::atom) return atom_symbol(symbols_, all);
  std::vector<Symbol> elements;
  for (std::size_t at = 0; at < all.size();) {
    const std::size_t start = at;
    const auto code = static_cast<std::int32_t>(next_character(all, at));
    elements.push_back(meaning == DoubleQuotes::codes ? symbols_.number(code)
                                                      : atom_symbol(symbols_, all.substr(start, at - start)));
  }
  return list_symbol(symbols_, elements);
}

}  // namespace surmise::prolog
