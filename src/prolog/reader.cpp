// An operator-precedence parser. What is still open stands on a stack of its own, so nesting has no limit.
#include "prolog/reader.hpp"

#include <fmt/core.h>

#include <span>
#include <tuple>
#include <unordered_map>
#include <utility>

#include "prolog/characters.hpp"
#include "prolog/lexer.hpp"
#include "prolog/plain_facts.hpp"

namespace surmise::prolog {

class Reader::Parser {
 public:
  Parser(Symbols& symbols, const Operators& operators, std::string_view text, base::SourceId source,
         const base::Budget& budget)
      : symbols_(symbols),
        operators_(operators),
        lexer_(text, source),
        plain_facts_(symbols, text),
        ticker_(budget),
        builder_(symbols),
        cons_(symbols.name(cons_name)),
        nil_(symbols.name(nil_name)) {}

  std::optional<Sentence> next() {
    const std::size_t start = lexer_.skip_blanks();
    std::size_t end = start;
    if (const std::optional<Symbol> fact = plain_facts_.read(end)) {
      ticker_.tick(static_cast<std::int64_t>(end - start));
      lexer_.move_to(end);
      first_name = symbols_.signature(*fact).name;
      return Sentence{{Cell(*fact)}, {}, lexer_.location(start)};
    }
    try {
      return sentence_if_any();
    } catch (const base::InputError& error) {
      if (std::optional<Sentence> meant = forgives ? read_leniently(start) : std::nullopt) {
        forgive(error);
        return meant;
      }
      skip_sentence();
      throw;
    }
  }

  std::optional<Name> first_name;
  DoubleQuotes double_quotes = DoubleQuotes::string;
  bool forgives = false;
  std::optional<base::Warning> forgiven;

 private:
  enum class Kind : std::uint8_t { sentence, operation, brackets, braces, arguments, list, tail };

  /// A term that waits for its next part.
  struct Open {
    Kind kind;
    Name name{};
    std::size_t first = 0;  ///< where its finished parts start in `parts_`
    int priority = 0;       ///< its own
    int most = 1200;        ///< the highest that its next part may have
    bool comma_separates = false;
    bool bar_separates = false;
  };

  void advance(bool operand_expected) {
    ticker_.tick();
    lexer_.next(token_, operand_expected);
  }

  bool at_sentence_end() const {
    return token_.kind == Token::Kind::full_stop || token_.kind == Token::Kind::end;
  }

  std::optional<Sentence> sentence_if_any() {
    first_name.reset();
    advance(true);
    if (token_.kind == Token::Kind::end) return std::nullopt;
    if (token_.kind == Token::Kind::atom) first_name = name_of(token_.text);
    return sentence();
  }

  /// If that fails too, the reader is left where the first attempt has failed.
  std::optional<Sentence> read_leniently(std::size_t start) {
    const auto before = std::tuple(lexer_, token_, first_name);
    builder_.finish({});
    lexer_.move_to(start);
    lexer_.is_lenient = true;
    try {
      std::optional<Sentence> meant = sentence_if_any();
      lexer_.is_lenient = false;
      if (meant) return meant;
    } catch (const base::InputError&) {
      // The fault is reported as Prolog would see it.
    }
    std::tie(lexer_, token_, first_name) = before;
    return std::nullopt;
  }

  void forgive(const base::InputError& error) {
    if (forgiven) return;
    forgiven = {error.location(),
                fmt::format("{}; this clause and any like it are read as they are meant, but "
                            "SWI-Prolog will refuse them",
                            error.what())};
  }

  void skip_sentence() {
    builder_.finish({});
    while (!at_sentence_end()) {
      try {
        advance(false);
      } catch (const base::InputError&) {
        // One fault is reported for each sentence.
      }
    }
  }

  [[noreturn]] void fail(std::string_view expected) const {
    const std::string found = token_.kind == Token::Kind::end         ? "the end of the file"
                              : token_.kind == Token::Kind::full_stop ? "the full stop"
                              : token_.kind == Token::Kind::number    ? to_string(token_.number)
                                                                      : quoted(token_.text, '\'');
    throw base::InputError(lexer_.location(token_.offset),
                           fmt::format("expected {}, found {}", expected, found));
  }

  [[noreturn]] void fail_by_priority(std::size_t offset) const {
    throw base::InputError(lexer_.location(offset), "the priority of this operator calls for brackets");
  }

  Name name_of(std::string_view text) { return functor(symbols_, text, 0).name; }

  Sentence sentence() {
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

  // Each of the following returns whether an operand comes next.

  bool start_operand() {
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

  bool begin(Kind kind, Name name = {}) {
    open_.push_back({.kind = kind,
                     .name = name,
                     .first = parts_.size(),
                     .comma_separates = kind == Kind::arguments || kind == Kind::list,
                     .bar_separates = kind == Kind::list});
    advance(true);
    return true;
  }

  bool begin_operation(Name name, Operator op, std::size_t first) {
    const Open& outer = open_.back();
    open_.push_back(
        {Kind::operation, name, first, op.priority, op.right, outer.comma_separates, outer.bar_separates});
    return true;
  }

  bool leaf(Cell cell) {
    advance(false);
    return operand(cell, 0);
  }

  bool operand(Cell cell, int priority) {
    parts_.push_back(cell);
    priority_ = priority;
    return false;
  }

  Operator prefix_operator(Name name) const {
    if (lexer_.is_lenient && symbols_.text(name) == "not") return {900, 900, 900};
    if (lexer_.is_lenient && symbols_.text(name) == "abs") return {200, 200, 200};
    return operators_.find(name, Fixity::prefix);
  }

  bool start_with_name(Name name) {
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

  /// Tells whether a prefix operator has an operand, or is a plain atom.
  bool at_operand() {
    if (token_.kind == Token::Kind::punctuation) return token_.is('(') || token_.is('[') || token_.is('{');
    if (token_.kind != Token::Kind::atom || token_.opens_arguments || token_.is_quoted)
      return !at_sentence_end();
    if (lexer_.is_lenient && token_.text == ":-") return false;
    const Name name = name_of(token_.text);
    return !operators_.find(name, Fixity::infix) || operators_.find(name, Fixity::prefix);
  }

  /// The name of the token, if it may be an operator here.
  std::optional<Name> operator_name() {
    if (token_.is(',') && !open_.back().comma_separates) return Name{};
    if (token_.is('|') && !open_.back().bar_separates) return name_of("|");
    if (token_.kind == Token::Kind::atom) return name_of(token_.text);
    return std::nullopt;
  }

  bool follow_operand() {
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

  /// Gives the last operand to the innermost open term.
  bool close() {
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

  Cell pop() {
    const Cell last = parts_.back();
    parts_.pop_back();
    return last;
  }

  /// Makes a compound of the parts from `first` on.
  Cell take(Name name, std::size_t first) {
    ticker_.tick();
    const Cell compound = builder_.compound(name, std::span(parts_).subspan(first));
    parts_.resize(first);
    return compound;
  }

  Cell variable() {
    auto number = static_cast<std::uint32_t>(names_.size());
    if (token_.text != "_") number = numbers_.try_emplace(token_.text, number).first->second;
    if (number == names_.size()) names_.push_back(token_.text);
    return builder_.variable(number);
  }

  Symbol text(DoubleQuotes meaning) {
    const std::string_view all = token_.text;
    if (meaning == DoubleQuotes::string) return symbols_.string(all);
    if (meaning == DoubleQuotes::atom) return atom_symbol(symbols_, all);
    std::vector<Symbol> elements;
    for (std::size_t at = 0; at < all.size();) {
      const std::size_t start = at;
      const auto code = static_cast<std::int32_t>(next_character(all, at));
      elements.push_back(meaning == DoubleQuotes::codes
                             ? symbols_.number(code)
                             : atom_symbol(symbols_, all.substr(start, at - start)));
    }
    return list_symbol(symbols_, elements);
  }

  Symbols& symbols_;
  const Operators& operators_;
  Lexer lexer_;
  PlainFacts plain_facts_;
  base::Ticker ticker_;
  TermBuilder builder_;
  Name cons_;
  Name nil_;
  Token token_;
  std::vector<Open> open_;
  std::vector<Cell> parts_;
  int priority_ = 0;  ///< of the last operand
  std::vector<std::string> names_;
  std::unordered_map<std::string, std::uint32_t> numbers_;
};

Reader::Reader(Symbols& symbols, const Operators& operators, std::string_view text, base::SourceId source,
               const base::Budget& budget)
    : parser_(std::make_unique<Parser>(symbols, operators, text, source, budget)) {}

Reader::~Reader() = default;

std::optional<Sentence> Reader::next() {
  return parser_->next();
}

std::optional<Name> Reader::first_name() const {
  return parser_->first_name;
}

void Reader::forgive_slips() {
  parser_->forgives = true;
}

const std::optional<base::Warning>& Reader::forgiven() const {
  return parser_->forgiven;
}

void Reader::set_double_quotes(DoubleQuotes meaning) {
  parser_->double_quotes = meaning;
}

}  // namespace surmise::prolog
