// Terms, by precedence climbing, and a shortcut for the plain ground terms that fill large files.
#include <algorithm>
#include <charconv>
#include <span>
#include <utility>

#include "syntax/arithmetic.hpp"
#include "syntax/parser.hpp"
#include "syntax/terms.hpp"

namespace surmise::syntax {
namespace {

struct Infix {
  int precedence = 0;  ///< 0 if the token is not an infix operator
  Operator op = Operator::add;
};

constexpr int interval_precedence = 1;

Infix infix(TokenKind kind) {
  switch (kind) {
    case TokenKind::dots:
      return {interval_precedence};
    case TokenKind::caret:
      return {2, Operator::bit_xor};
    case TokenKind::question:
      return {3, Operator::bit_or};
    case TokenKind::ampersand:
      return {4, Operator::bit_and};
    case TokenKind::plus:
      return {5, Operator::add};
    case TokenKind::minus:
      return {5, Operator::subtract};
    case TokenKind::star:
      return {6, Operator::multiply};
    case TokenKind::slash:
      return {6, Operator::divide};
    case TokenKind::backslash:
      return {6, Operator::modulo};
    case TokenKind::power:
      return {7, Operator::power};
    default:
      return {};
  }
}

std::optional<Symbol> extreme(std::string_view directive) {
  if (directive == "#inf" || directive == "#infimum") return Symbol::infimum;
  if (directive == "#sup" || directive == "#supremum") return Symbol::supremum;
  return std::nullopt;
}

/// Of a function that is not a tuple.
std::optional<Signature> named_signature(const Symbols& symbols, const Term& term) {
  Signature signature{term.name, static_cast<std::uint32_t>(term.arguments.size())};
  if (term.kind == TermKind::symbol && symbols.kind(term.symbol) == SymbolKind::function) {
    signature = symbols.signature(term.symbol);
  } else if (term.kind != TermKind::function) {
    return std::nullopt;
  }
  return signature.name == Name{} ? std::nullopt : std::optional(signature);
}

/// Flips the sign in the name of a function, or of each function in a pool.
void negate_name(Symbols& symbols, Term& term) {
  if (term.kind == TermKind::pool) {
    for (Term& choice : term.arguments) negate_name(symbols, choice);
  } else if (term.kind == TermKind::function) {
    term.name = symbols.negated(term.name);
  } else {
    term.symbol = apply(symbols, Operator::minus, term.symbol, term.location).value_or(term.symbol);
  }
}

Term pool_of(std::vector<Term> choices, base::Location location) {
  if (choices.size() == 1) return std::move(choices.front());
  return {.kind = TermKind::pool, .arguments = std::move(choices), .location = location};
}

}  // namespace

bool Parser::at_term() const {
  switch (token_.kind) {
    case TokenKind::identifier:
    case TokenKind::variable:
    case TokenKind::anonymous:
    case TokenKind::number:
    case TokenKind::string:
    case TokenKind::left_paren:
    case TokenKind::minus:
    case TokenKind::tilde:
    case TokenKind::bar:
    case TokenKind::at:
      return true;
    default:
      return extreme(token_.text).has_value();
  }
}

void Parser::grow(int height) {
  height_ = height + 1;
  if (height_ > nesting_limit) fail_nesting();
}

std::int32_t Parser::magnitude(bool negative) {
  if (!at(TokenKind::number)) fail_expecting("a number");
  std::string_view digits = token_.text;
  int radix = 10;
  if (digits.size() > 1 && digits[1] > '9') {
    radix = digits[1] == 'x' ? 16 : (digits[1] == 'o' ? 8 : 2);
    digits.remove_prefix(2);
  }
  std::int64_t value = 0;
  const char* end = digits.data() + digits.size();
  const auto [stop, error] = std::from_chars(digits.data(), end, value, radix);
  if (stop != end || digits.empty()) fail("this is not a well-formed number");
  if (negative) value = -value;
  if (error != std::errc() || !std::in_range<std::int32_t>(value))
    fail("this number does not fit in 32 bits");
  next();
  return static_cast<std::int32_t>(value);
}

/// The text of the decimal that starts at the next token, or nothing if an ordinary integer does.
std::string_view Parser::decimal_ahead() const {
  constexpr std::string_view digits = "0123456789";
  constexpr std::size_t safe_digits = 9;
  if (!symbols().allows_decimals()) return {};
  const std::string_view rest = text_.substr(token_.offset);
  const std::size_t point = token_.text.size();
  if (token_.text.find_first_not_of(digits) != std::string_view::npos) return {};
  const std::string_view whole = point > safe_digits ? token_.text : std::string_view();
  if (!rest.substr(point).starts_with('.')) return whole;
  const std::size_t end = std::min(rest.find_first_not_of(digits, point + 1), rest.size());
  // In `X > 1.1 {a} 1.` and `X > 1.2 ~ a.`, the point is a full stop.
  const std::size_t after = rest.find_first_not_of(" \t", end);
  const bool starts_statement = after != std::string_view::npos && (rest[after] == '{' || rest[after] == '~');
  return end == point + 1 || starts_statement ? whole : rest.substr(0, end);
}

Symbol Parser::number_symbol(bool negative) {
  const std::string_view decimal = decimal_ahead();
  if (decimal.empty()) return symbols().number(magnitude(negative));
  const std::size_t end = token_.offset + decimal.size();
  while (token_.offset < end) next();
  return symbols().decimal((negative ? "-" : "") + std::string(decimal));
}

std::int32_t Parser::integer() {
  return magnitude(!at(TokenKind::number) && accept("-"));
}

Symbol Parser::string_symbol() {
  if (token_.text.find('\n') != std::string_view::npos) fail("this string is not closed on its line");
  return symbols().string(unquote(next()));
}

bool Parser::push_plain_term() {
  if (at(TokenKind::number) || (at(TokenKind::minus) && peek_second().kind == TokenKind::number)) {
    plain_stack_.push_back(number_symbol(accept(TokenKind::minus)));
    return true;
  }
  if (at(TokenKind::string)) {
    plain_stack_.push_back(string_symbol());
    return true;
  }
  if (!at(TokenKind::identifier) && !at(TokenKind::left_paren)) return false;
  const Name name = at(TokenKind::identifier) ? symbols().name(next().text) : Name{};
  const std::size_t first = plain_stack_.size();
  if (accept(TokenKind::left_paren)) {
    const Nested nested(*this);
    do {
      if (!push_plain_term()) return false;
    } while (accept(TokenKind::comma));
    if (!accept(TokenKind::right_paren)) return false;
    if (name == Name{} && plain_stack_.size() == first + 1) return true;
  }
  const Symbol function = symbols().function(name, std::span(plain_stack_).subspan(first));
  plain_stack_.resize(first);
  plain_stack_.push_back(function);
  return true;
}

std::optional<Symbol> Parser::accept_plain_term() {
  const std::uint32_t start = token_.offset;
  plain_stack_.clear();
  if (push_plain_term()) return plain_stack_.back();
  seek(start);
  return std::nullopt;
}

Symbol Parser::ground_term() {
  const base::Location start = location();
  if (const auto plain = accept_plain_term(); plain && infix(token_.kind).precedence == 0) return *plain;
  seek(start.offset);
  const std::vector<Symbol> values = values_of(symbols(), term(), reading_.budget);
  if (values.size() == 1) return values.front();
  throw base::InputError(start,
                         values.empty() ? "this term has no value" : "this term has more than one value");
}

Term Parser::term() {
  return binary(interval_precedence);
}

Term Parser::binary(int least_precedence) {
  Term left = unary();
  for (Infix found = infix(token_.kind); found.precedence >= least_precedence; found = infix(token_.kind)) {
    const Nested nested(*this);
    const int left_height = height_;
    const bool groups_right = next().kind == TokenKind::power;
    left = operation_term(found.op, std::move(left), binary(found.precedence + (groups_right ? 0 : 1)));
    if (found.precedence == interval_precedence) left.kind = TermKind::interval;
    grow(std::max(left_height, height_));
  }
  return left;
}

Term Parser::unary() {
  if (!at(TokenKind::minus) && !at(TokenKind::tilde)) return primary();
  const Nested nested(*this);
  const base::Location start = location();
  const Operator op = next().kind == TokenKind::minus ? Operator::minus : Operator::complement;
  if (op == Operator::minus && at(TokenKind::number)) {
    height_ = 0;
    return symbol_term(number_symbol(true), start);
  }
  Term operand = unary();
  if (const auto signature = named_signature(symbols(), operand);
      op == Operator::minus && signature && signature->arity > 0) {
    negate_name(symbols(), operand);
    operand.location = start;
    return operand;
  }
  grow(height_);
  return operation_term(op, std::move(operand), start);
}

Term Parser::primary() {
  const base::Location start = location();
  height_ = 0;
  switch (token_.kind) {
    case TokenKind::number:
      return symbol_term(number_symbol(false), start);
    case TokenKind::string:
      return symbol_term(string_symbol(), start);
    case TokenKind::variable:
      return variable_term(symbols().name(next().text), start);
    case TokenKind::anonymous:
      next();
      return {.kind = TermKind::anonymous, .location = start};
    case TokenKind::identifier: {
      const Name name = symbols().name(next().text);
      return at(TokenKind::left_paren) ? parenthesised(name, start)
                                       : symbol_term(symbols().function(name), start);
    }
    case TokenKind::left_paren:
      return parenthesised(Name{}, start);
    case TokenKind::bar:
      return absolute();
    case TokenKind::at:
      fail("external functions (@) are not supported");
    case TokenKind::ampersand:
      fail("theory atoms (&) are not supported");
    default:
      break;
  }
  const std::optional<Symbol> symbol = extreme(token_.text);
  if (!symbol) fail_expecting("a term");
  next();
  return symbol_term(*symbol, start);
}

Term Parser::absolute() {
  const Nested nested(*this);
  const base::Location start = location();
  next();
  std::vector<Term> choices;
  int height = 0;
  do {
    choices.push_back(term());
    height = std::max(height, height_);
  } while (accept(TokenKind::semicolon));
  expect(TokenKind::bar, "'|'");
  grow(choices.size() > 1 ? height + 1 : height);
  return operation_term(Operator::absolute, pool_of(std::move(choices), start), start);
}

Term Parser::parenthesised(Name name, base::Location location) {
  const Nested nested(*this);
  next();
  std::vector<Term> choices;
  int height = 0;
  do {
    choices.push_back(tuple(name, location));
    height = std::max(height, height_);
  } while (accept(TokenKind::semicolon));
  expect(TokenKind::right_paren, "',' or ')'");
  height_ = height;
  if (choices.size() > 1) grow(height);
  return pool_of(std::move(choices), location);
}

/// The arguments up to a `;` or `)`. Without a name, one term and no comma is that term itself.
Term Parser::tuple(Name name, base::Location location) {
  const auto at_close = [this] { return at(TokenKind::right_paren) || at(TokenKind::semicolon); };
  std::vector<Term> arguments;
  int height = 0;
  for (bool more = !at_close(); more;) {
    arguments.push_back(term());
    height = std::max(height, height_);
    const bool comma = accept(TokenKind::comma);
    if (name == Name{} && !comma && arguments.size() == 1) return std::move(arguments.front());
    more = comma && !(name == Name{} && at_close());
  }
  grow(height);
  return function_term(symbols(), name, std::move(arguments), location);
}

Term Parser::atom() {
  if (!at(TokenKind::identifier) && !at(TokenKind::minus)) fail_expecting("an atom");
  return to_atom(unary());
}

Term Parser::to_atom(Term term) const {
  if (term.kind == TermKind::operation && term.op == Operator::minus) {
    Term atom = to_atom(std::move(term.arguments.front()));
    negate_name(symbols(), atom);
    atom.location = term.location;
    return atom;
  }
  if (term.kind == TermKind::pool) {
    for (Term& choice : term.arguments) choice = to_atom(std::move(choice));
  } else if (!named_signature(symbols(), term)) {
    if (at(TokenKind::invalid)) fail(explain_invalid(token_));
    throw base::InputError(term.location,
                           term.kind == TermKind::variable
                               ? "expected an atom, but a name with a capital letter is a variable"
                               : "expected an atom or a comparison");
  }
  return term;
}

std::optional<Relation> Parser::accept_relation() {
  constexpr auto relations = std::to_array<std::pair<TokenKind, Relation>>({
      {TokenKind::equal, Relation::equal},
      {TokenKind::not_equal, Relation::not_equal},
      {TokenKind::less, Relation::less},
      {TokenKind::less_equal, Relation::less_equal},
      {TokenKind::greater, Relation::greater},
      {TokenKind::greater_equal, Relation::greater_equal},
  });
  for (const auto& [kind, relation] : relations) {
    if (accept(kind)) return relation;
  }
  return std::nullopt;
}

}  // namespace surmise::syntax
