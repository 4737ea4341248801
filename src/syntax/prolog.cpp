// Prolog clauses. Whatever would mean something else bottom-up is refused with the reason.
#include "syntax/prolog.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <set>
#include <utility>

#include "syntax/predicates.hpp"
#include "syntax/print.hpp"
#include "syntax/terms.hpp"

namespace surmise::syntax {
namespace {

constexpr std::array skipped_declarations = {"style_check", "discontiguous", "dynamic", "table"};

constexpr std::array library = {"abolish",     "aggregate_all", "append",      "arg",          "assert",
                                "asserta",     "assertz",       "atom",        "atom_chars",   "atom_codes",
                                "atom_concat", "atom_length",   "atom_number", "atom_string",  "atomic",
                                "bagof",       "between",       "call",        "callable",     "catch",
                                "char_code",   "clause",        "compare",     "compound",     "copy_term",
                                "dif",         "findall",       "float",       "forall",       "format",
                                "functor",     "ground",        "ignore",      "integer",      "is_list",
                                "last",        "length",        "maplist",     "max_list",     "member",
                                "memberchk",   "min_list",      "msort",       "nl",           "nonvar",
                                "nth0",        "nth1",          "number",      "number_codes", "once",
                                "plus",        "print",         "random",      "retract",      "retractall",
                                "reverse",     "select",        "setof",       "sort",         "string",
                                "sub_atom",    "succ",          "sum_list",    "sumlist",      "throw",
                                "var",         "write",         "writeln"};

struct Test {
  std::string_view spelling;
  Relation relation;
  bool evaluates;  ///< whether arithmetic on its sides is worked out
};

constexpr auto tests = std::to_array<Test>({
    {"is", Relation::equal, true},
    {"=:=", Relation::equal, true},
    {"=\\=", Relation::not_equal, true},
    {"<", Relation::less, true},
    {"=<", Relation::less_equal, true},
    {">", Relation::greater, true},
    {">=", Relation::greater_equal, true},
    {"=", Relation::equal, false},
    {"==", Relation::equal, false},
    {"\\=", Relation::not_equal, false},
    {"\\==", Relation::not_equal, false},
    {"@<", Relation::less, false},
    {"@=<", Relation::less_equal, false},
    {"@>", Relation::greater, false},
    {"@>=", Relation::greater_equal, false},
});

bool is_identifier(std::string_view text) {
  const Token token = Lexer(text, 0, Dialect::prolog).next();
  return token.kind == TokenKind::identifier && token.text == text;
}

class Clause {
 public:
  explicit Clause(Parser& parser) : parser_(parser), symbols_(parser.symbols()) {}

  void add_to(Program& program) {
    const base::Location start = parser_.location();
    if (parser_.accept(TokenKind::rule_if) || parser_.accept("?-")) return skip_declaration();
    Term head = parser_.to_atom(data());
    std::vector<BodyItem> body;
    for (bool more = parser_.accept(TokenKind::rule_if); more; more = parser_.accept(TokenKind::comma)) {
      body.emplace_back(goal());
    }
    refuse_control();
    parser_.expect_full_stop();
    if (body.empty()) return add_fact(program, std::move(head));
    program.rules.push_back({atom_literal(std::move(head)), std::move(body), start});
  }

 private:
  [[noreturn]] void refuse(std::string_view what) const {
    parser_.fail(fmt::format("{} are not supported: Prolog files are read as Datalog", what));
  }

  void refuse_control() const {
    if (parser_.at(TokenKind::semicolon)) refuse("disjunctions (;)");
    if (parser_.at("->") || parser_.at("*->")) refuse("conditionals (->)");
    if (parser_.at(TokenKind::symbolic)) refuse(fmt::format("operators such as {}", parser_.peek().text));
  }

  void close(std::string_view expected) {
    refuse_control();
    parser_.expect(TokenKind::right_paren, expected);
  }

  void skip_declaration() {
    if (parser_.at("use_module") || parser_.at("ensure_loaded")) refuse("libraries");
    if (!is_among(parser_.peek().text, skipped_declarations)) {
      refuse("directives other than style_check, discontiguous, dynamic and table");
    }
    while (!parser_.at(TokenKind::dot) && !parser_.at(TokenKind::end)) parser_.next();
    parser_.expect_full_stop();
  }

  Literal goal() {
    const Parser::Nested nested(parser_);
    const base::Location start = parser_.location();
    if (parser_.at("!")) refuse("cuts (!)");
    if (parser_.accept(TokenKind::negation)) {
      Literal negated = at_bracketed_goal() ? bracketed_goal() : goal();
      negated.sign = negated.sign == Sign::negative ? Sign::double_negative : Sign::negative;
      negated.location = start;
      return negated;
    }
    if (at_bracketed_goal()) return bracketed_goal();
    if (parser_.peek_second().kind != TokenKind::left_paren &&
        (parser_.at("true") || parser_.at("fail") || parser_.at("false")) &&
        !test_at(parser_.peek_second())) {
      return {Sign::positive, parser_.next().text == "true", start};
    }
    return simple_goal();
  }

  static const Test* test_at(const Token& token) {
    const auto* found = std::ranges::find(tests, token.text, &Test::spelling);
    return found == tests.end() ? nullptr : found;
  }

  /// Looks ahead for the test, such as `is`, of the goal that starts here.
  const Test* find_test() {
    const std::uint32_t start = parser_.location().offset;
    const Test* test = nullptr;
    for (int depth = 0; test == nullptr && depth >= 0;) {
      const Token token = parser_.next();
      if (token.kind == TokenKind::end || token.kind == TokenKind::dot) break;
      if (depth == 0 && (token.kind == TokenKind::comma || token.kind == TokenKind::semicolon)) break;
      if (depth == 0 && token.offset != start) test = test_at(token);
      if (token.kind == TokenKind::left_paren) ++depth;
      if (token.kind == TokenKind::right_paren) --depth;
    }
    parser_.seek(start);
    return test;
  }

  bool at_bracketed_goal() { return parser_.at(TokenKind::left_paren) && find_test() == nullptr; }

  Literal bracketed_goal() {
    parser_.next();
    Literal inner = goal();
    if (parser_.at(TokenKind::comma)) refuse("conjunctions in brackets");
    close("')'");
    return inner;
  }

  Literal simple_goal() {
    const base::Location start = parser_.location();
    const Test* test = find_test();
    if (test == nullptr) return {Sign::positive, parser_.to_atom(data()), start};
    operators_ = 0;
    Term left = test->evaluates ? sum() : data();
    if (!parser_.accept(test->spelling)) {
      refuse_control();
      parser_.fail_expecting(test->spelling);
    }
    return {Sign::positive, Comparison{std::move(left), test->relation, test->evaluates ? sum() : data()},
            start};
  }

  /// A term that is not evaluated.
  Term data() {
    const Parser::Nested nested(parser_);
    const base::Location start = parser_.location();
    switch (parser_.peek().kind) {
      case TokenKind::left_bracket:
        refuse("lists");
      case TokenKind::variable:
        return variable();
      case TokenKind::anonymous:
        parser_.next();
        return {.kind = TermKind::anonymous, .location = start};
      case TokenKind::string:
        return symbol_term(symbols_.string(unquote(parser_.next())), start);
      case TokenKind::identifier:
        return function(symbols_.name(parser_.next().text), start);
      case TokenKind::quoted_atom:
        return any_atom(unquote(parser_.next()), start);
      case TokenKind::left_paren:
        return function(Name{}, start);
      default:
        return parser_.accept("not") ? any_atom("not", start) : number();
    }
  }

  /// An atom that ASP cannot spell as a name becomes a string.
  Term any_atom(const std::string& text, base::Location start) {
    if (is_identifier(text)) return function(symbols_.name(text), start);
    if (parser_.at(TokenKind::left_paren))
      refuse("predicates and functions named 'not' or in need of quotes");
    return symbol_term(symbols_.string(text), start);
  }

  Term number() {
    const base::Location start = parser_.location();
    if (!parser_.at(TokenKind::number) && !parser_.at("-")) parser_.fail_expecting("a term");
    const Symbol value = symbols_.number(parser_.integer());
    if (parser_.at(TokenKind::dot) && parser_.peek_second().kind == TokenKind::number)
      refuse("floating-point numbers");
    return symbol_term(value, start);
  }

  /// `_name` is a constant in ASP, so it gets a spelling that no Prolog variable has.
  Term variable() {
    const base::Location start = parser_.location();
    const std::string text(parser_.next().text);
    return variable_term(symbols_.name(text.front() == '_' ? "V'" + text : text), start);
  }

  Term function(Name name, base::Location start) {
    std::vector<Term> arguments;
    if (parser_.accept(TokenKind::left_paren)) {
      do {
        arguments.push_back(data());
      } while (parser_.accept(TokenKind::comma));
      close("',' or ')'");
    }
    if (name == Name{} && arguments.size() == 1) return std::move(arguments.front());
    return function_term(symbols_, name, std::move(arguments), start);
  }

  Term combine(Operator op, Term left, Term right) {
    if (++operators_ > nesting_limit) {
      parser_.fail(fmt::format("this goal has more than the limit of {} operators", nesting_limit));
    }
    return operation_term(op, std::move(left), std::move(right));
  }

  Term sum() {
    Term left = product();
    while (parser_.at("+") || parser_.at("-")) {
      const Operator op = parser_.next().text == "+" ? Operator::add : Operator::subtract;
      left = combine(op, std::move(left), product());
    }
    return left;
  }

  Term product() {
    Term left = factor();
    while (true) {
      if (parser_.at("/")) refuse("divisions with a fraction (use //)");
      if (parser_.accept("*")) {
        left = combine(Operator::multiply, std::move(left), factor());
      } else if (parser_.accept("//")) {
        left = combine(Operator::divide, std::move(left), factor());
      } else if (parser_.accept("rem")) {
        left = combine(Operator::modulo, std::move(left), factor());
      } else if (parser_.accept("mod")) {
        left = floored_modulo(std::move(left), factor());
      } else {
        return left;
      }
    }
  }

  /// Prolog's `mod` takes the sign of the divisor; ASP's `\` takes that of the dividend.
  Term floored_modulo(Term left, const Term& divisor) {
    if (!divisor.arguments.empty()) refuse("compound divisors of mod");
    Term remainder = combine(Operator::modulo, std::move(left), divisor);
    return combine(Operator::modulo, combine(Operator::add, std::move(remainder), divisor), divisor);
  }

  Term factor() {
    const Parser::Nested nested(parser_);
    const base::Location start = parser_.location();
    if (parser_.at("-") && parser_.peek_second().kind != TokenKind::number) {
      parser_.next();
      return operation_term(Operator::minus, factor(), start);
    }
    if (parser_.accept("abs")) return operation_term(Operator::absolute, factor(), start);
    if (parser_.at(TokenKind::identifier)) refuse(fmt::format("functions such as {}", parser_.peek().text));
    if (!parser_.accept(TokenKind::left_paren)) return data();
    Term inner = sum();
    close("')'");
    return inner;
  }

  Parser& parser_;
  Symbols& symbols_;
  int operators_ = 0;  ///< in the present goal, which bounds the height of its terms
};

}  // namespace

void parse_prolog_clause(Parser& parser, Program& program) {
  Clause(parser).add_to(program);
}

void refuse_prolog_library(const Symbols& symbols, const Program& program) {
  if (program.rules.empty()) return;
  std::set<Signature> defined;
  add_defined(symbols, program, defined);
  for (const Rule& rule : program.rules) {
    for_each_used(symbols, rule, [&](Signature predicate, bool /*monotone*/) {
      if (defined.contains(predicate) || !is_among(symbols.text(predicate.name), library)) return;
      throw base::InputError(
          rule.location, fmt::format("this rule calls {}, but libraries are not supported: Prolog files are "
                                     "read as Datalog",
                                     to_string(symbols, predicate)));
    });
  }
}

}  // namespace surmise::syntax
