// Literals, aggregates, heads and bodies.
#include <utility>

#include "base/growth.hpp"
#include "syntax/arithmetic.hpp"
#include "syntax/parser.hpp"
#include "syntax/terms.hpp"

namespace surmise::syntax {
namespace {

std::optional<AggregateFunction> aggregate_function(const Token& token) {
  if (token.kind != TokenKind::directive) return std::nullopt;
  if (token.text == "#count") return AggregateFunction::count;
  if (token.text == "#sum") return AggregateFunction::sum;
  if (token.text == "#sum+") return AggregateFunction::sum_plus;
  if (token.text == "#min") return AggregateFunction::min;
  if (token.text == "#max") return AggregateFunction::max;
  return std::nullopt;
}

std::optional<Symbol> fact_of(const Rule& rule) {
  const auto* literal = std::get_if<Literal>(&rule.head);
  if (literal == nullptr || literal->sign != Sign::positive || !rule.body.empty()) return std::nullopt;
  const auto* atom = std::get_if<Term>(&literal->atom);
  if (atom == nullptr || atom->kind != TermKind::symbol) return std::nullopt;
  return atom->symbol;
}

}  // namespace

Sign Parser::sign() {
  if (!accept(TokenKind::negation)) return Sign::positive;
  return accept(TokenKind::negation) ? Sign::double_negative : Sign::negative;
}

bool Parser::at_aggregate() const {
  return at(TokenKind::left_brace) || aggregate_function(token_);
}

Literal Parser::finish_literal(Sign sign, base::Location location, Term left,
                               std::optional<Relation> relation) {
  if (!relation) return {sign, to_atom(std::move(left)), location};
  return {sign, Comparison{std::move(left), *relation, term()}, location};
}

Literal Parser::literal() {
  const base::Location start = location();
  const Sign written = sign();
  if (at("#true") || at("#false")) return {written, next().text == "#true", start};
  if (at_aggregate()) fail("an aggregate cannot stand here");
  if (!at_term() && !at(TokenKind::ampersand)) fail_expecting("a literal");
  Term left = term();
  return finish_literal(written, start, std::move(left), accept_relation());
}

/// Nothing unless a colon comes next.
std::vector<Literal> Parser::condition() {
  std::vector<Literal> literals;
  if (!accept(TokenKind::colon) || at(TokenKind::dot) || at(TokenKind::semicolon) ||
      at(TokenKind::right_brace) || at(TokenKind::rule_if)) {
    return literals;
  }
  do {
    literals.push_back(literal());
  } while (accept(TokenKind::comma));
  return literals;
}

std::vector<Term> Parser::terms() {
  std::vector<Term> list;
  do {
    list.push_back(term());
  } while (accept(TokenKind::comma));
  return list;
}

SetAggregate Parser::set_aggregate() {
  SetAggregate set;
  next();
  for (bool more = !at(TokenKind::right_brace); more; more = accept(TokenKind::semicolon)) {
    Literal chosen = literal();
    set.elements.push_back({std::move(chosen), condition()});
  }
  expect(TokenKind::right_brace, "';' or '}'");
  return set;
}

Aggregate Parser::function_aggregate(bool in_head) {
  Aggregate result{.function = aggregate_function(next()).value_or(AggregateFunction::count)};
  expect(TokenKind::left_brace, "'{'");
  for (bool more = !at(TokenKind::right_brace); more; more = accept(TokenKind::semicolon)) {
    AggregateElement& element = result.elements.emplace_back();
    if (!at(TokenKind::colon)) element.tuple = terms();
    if (in_head) {
      expect(TokenKind::colon, "':' and the literal to choose");
      element.chosen = literal();
    }
    element.condition = condition();
  }
  expect(TokenKind::right_brace, "';' or '}'");
  return result;
}

BodyItem Parser::aggregate(Sign sign, base::Location location, std::vector<Guard> guards, bool in_head) {
  if (in_head && sign != Sign::positive)
    throw base::InputError(location, "a head aggregate cannot be negated");
  const auto finish = [&](auto result) -> BodyItem {
    if (const auto relation = accept_relation(); relation || at_term()) {
      guards.push_back({relation.value_or(Relation::less_equal), term()});
    }
    result.sign = sign;
    result.guards = std::move(guards);
    result.location = location;
    return result;
  };
  return at(TokenKind::left_brace) ? finish(set_aggregate()) : finish(function_aggregate(in_head));
}

/// A literal, a conditional literal or an aggregate. Which it is shows only after the first term.
BodyItem Parser::item(bool in_head) {
  const base::Location start = location();
  const Sign written = sign();
  if (at_aggregate()) return aggregate(written, start, {}, in_head);
  Literal result;
  if (at_term()) {
    Term left = term();
    const std::optional<Relation> relation = accept_relation();
    if (at_aggregate()) {
      const Relation bound = converse(relation.value_or(Relation::less_equal));
      return aggregate(written, start, {{bound, std::move(left)}}, in_head);
    }
    result = finish_literal(written, start, std::move(left), relation);
  } else {
    seek(start.offset);
    result = literal();
  }
  if (!at(TokenKind::colon)) return result;
  return Conditional{std::move(result), condition()};
}

/// Takes the full stop too.
std::vector<BodyItem> Parser::body() {
  std::vector<BodyItem> items;
  for (bool more = !at(TokenKind::dot); more;
       more = accept(TokenKind::comma) || accept(TokenKind::semicolon)) {
    items.push_back(item(false));
  }
  expect_full_stop();
  return items;
}

Head Parser::head() {
  const auto accept_separator = [this] {
    return accept(TokenKind::semicolon) || accept(TokenKind::bar) || accept(TokenKind::comma);
  };
  BodyItem first = item(true);
  if (auto* set = std::get_if<SetAggregate>(&first)) return std::move(*set);
  if (auto* function = std::get_if<Aggregate>(&first)) return std::move(*function);
  Disjunction disjunction;
  auto* plain = std::get_if<Literal>(&first);
  disjunction.elements.push_back(plain != nullptr ? Conditional{std::move(*plain), {}}
                                                  : std::get<Conditional>(std::move(first)));
  while (accept_separator()) {
    Literal alternative = literal();
    disjunction.elements.push_back({std::move(alternative), condition()});
  }
  Conditional& only = disjunction.elements.front();
  if (disjunction.elements.size() == 1 && only.condition.empty()) return std::move(only.literal);
  return disjunction;
}

void Parser::rule(Program& program) {
  Rule result{.location = location()};
  if (!at(TokenKind::rule_if)) result.head = head();
  if (accept(TokenKind::rule_if)) {
    result.body = body();
  } else {
    expect_full_stop();
  }
  if (const auto fact = fact_of(result)) {
    program.facts.push_back(*fact);
  } else {
    base::make_room(program.rules, 1, reading_.budget);
    program.rules.push_back(std::move(result));
  }
}

Penalty Parser::penalty() {
  Penalty result{.weight = term()};
  result.priority = accept(TokenKind::at) ? term() : symbol_term(symbols().number(0), result.weight.location);
  if (accept(TokenKind::comma)) result.tuple = terms();
  return result;
}

void Parser::weak_constraint(Program& program) {
  Rule result{.location = location()};
  next();
  result.body = body();
  expect(TokenKind::left_bracket, "a weight in square brackets");
  result.head = penalty();
  expect(TokenKind::right_bracket, "',' or ']'");
  base::make_room(program.rules, 1, reading_.budget);
  program.rules.push_back(std::move(result));
}

}  // namespace surmise::syntax
