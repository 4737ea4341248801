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
  if (rule.external != External::none) return std::nullopt;
  const auto* atom = std::get_if<Term>(&literal->atom);
  if (atom == nullptr || atom->kind != TermKind::symbol) return std::nullopt;
  return atom->symbol;
}

void refuse_chain(const Chain& chain) {
  if (chain.size() == 1) return;
  throw base::InputError(chain.front().location,
                         "a chained comparison is not supported as a disjunct or as an element in braces");
}

/// Adds `literal : condition` for each alternative.
void add_conditionals(std::vector<Conditional>& elements, Literal literal, Alternatives<Literal> conditions) {
  for (std::size_t i = 0; i + 1 < conditions.size(); ++i)
    elements.push_back({literal, std::move(conditions[i])});
  elements.push_back({std::move(literal), std::move(conditions.back())});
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

/// Takes the links that follow `first`, if it is a comparison.
Chain Parser::chain(Literal first) {
  Chain links;
  links.push_back(std::move(first));
  if (!std::holds_alternative<Comparison>(links.front().atom)) return links;
  while (const auto relation = accept_relation()) add_link(links, *relation, term());
  return links;
}

Literal Parser::unchained_literal() {
  Chain links = chain(literal());
  refuse_chain(links);
  return std::move(links.front());
}

/// One empty conjunction unless a colon comes next.
Alternatives<Literal> Parser::condition() {
  Alternatives<Literal> conditions(1);
  if (!accept(TokenKind::colon) || at(TokenKind::dot) || at(TokenKind::semicolon) ||
      at(TokenKind::right_brace) || at(TokenKind::rule_if)) {
    return conditions;
  }
  do {
    conjoin(conditions, chain(literal()));
  } while (accept(TokenKind::comma));
  return conditions;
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
    Literal chosen = unchained_literal();
    Alternatives<Literal> conditions = condition();
    // Only an atom counts once however often it is written.
    if (conditions.size() > 1 && !std::holds_alternative<Term>(chosen.atom)) {
      throw base::InputError(chosen.location,
                             "a negated chained comparison is not supported in the condition of a counted "
                             "comparison; use #count");
    }
    add_conditionals(set.elements, std::move(chosen), std::move(conditions));
  }
  expect(TokenKind::right_brace, "';' or '}'");
  return set;
}

Aggregate Parser::function_aggregate(bool in_head) {
  Aggregate result{.function = aggregate_function(next()).value_or(AggregateFunction::count)};
  expect(TokenKind::left_brace, "'{'");
  for (bool more = !at(TokenKind::right_brace); more; more = accept(TokenKind::semicolon)) {
    AggregateElement element;
    if (!at(TokenKind::colon)) element.tuple = terms();
    if (in_head) {
      expect(TokenKind::colon, "':' and the literal to choose");
      element.chosen = unchained_literal();
    }
    for (std::vector<Literal>& literals : condition()) {
      result.elements.push_back({element.tuple, element.chosen, std::move(literals)});
    }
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

/// An aggregate, or a literal without its further links and its condition. Which it is shows only
/// after the first term.
BodyItem Parser::item(bool in_head) {
  const base::Location start = location();
  const Sign written = sign();
  if (at_aggregate()) return aggregate(written, start, {}, in_head);
  if (!at_term()) {
    seek(start.offset);
    return literal();
  }
  Term left = term();
  const std::optional<Relation> relation = accept_relation();
  if (!at_aggregate()) return finish_literal(written, start, std::move(left), relation);
  const Relation bound = converse(relation.value_or(Relation::less_equal));
  return aggregate(written, start, {{bound, std::move(left)}}, in_head);
}

/// Takes the rest of the literal or conditional literal that starts with `first`.
void Parser::body_literal(Literal first, Alternatives<BodyItem>& bodies) {
  Chain links = chain(std::move(first));
  if (!at(TokenKind::colon)) return conjoin(bodies, std::move(links));
  Alternatives<Literal> conditions = condition();
  if (links.size() > 1 && links.front().sign == Sign::negative) {
    // `not chain : condition` is `#false : condition, chain`.
    Chain falsity{{Sign::positive, false, links.front().location}};
    conjoin(conditions, negated(std::exchange(links, std::move(falsity))));
  }
  std::vector<Conditional> conditionals;
  for (Literal& link : links) add_conditionals(conditionals, std::move(link), conditions);
  for (Conditional& conditional : conditionals) conjoin(bodies, std::move(conditional));
}

/// Adds to each of `bodies`, and takes the full stop too.
void Parser::body(Alternatives<BodyItem>& bodies) {
  for (bool more = !at(TokenKind::dot); more;
       more = accept(TokenKind::comma) || accept(TokenKind::semicolon)) {
    BodyItem next_item = item(false);
    if (auto* first = std::get_if<Literal>(&next_item)) {
      body_literal(std::move(*first), bodies);
    } else {
      conjoin(bodies, std::move(next_item));
    }
  }
  expect_full_stop();
}

/// A chain as the whole head makes a constraint, and its negation goes to `bodies`.
Head Parser::head(Alternatives<BodyItem>& bodies) {
  const auto accept_separator = [this] {
    return accept(TokenKind::semicolon) || accept(TokenKind::bar) || accept(TokenKind::comma);
  };
  BodyItem first = item(true);
  if (auto* set = std::get_if<SetAggregate>(&first)) return std::move(*set);
  if (auto* function = std::get_if<Aggregate>(&first)) return std::move(*function);
  Disjunction disjunction;
  Chain links = chain(std::get<Literal>(std::move(first)));
  if (links.size() > 1 && (at(TokenKind::rule_if) || at(TokenKind::dot))) {
    conjoin(bodies, negated(std::move(links)));
    return disjunction;
  }
  refuse_chain(links);
  add_conditionals(disjunction.elements, std::move(links.front()), condition());
  while (accept_separator()) {
    Literal alternative = unchained_literal();
    add_conditionals(disjunction.elements, std::move(alternative), condition());
  }
  Conditional& only = disjunction.elements.front();
  if (disjunction.elements.size() == 1 && only.condition.empty()) return std::move(only.literal);
  return disjunction;
}

/// Adds the rule once with each body.
void Parser::add_rules(Program& program, Rule rule, Alternatives<BodyItem> bodies) const {
  for (std::size_t i = 0; i + 1 < bodies.size(); ++i) {
    base::make_room(program.rules, 1, reading_.budget);
    program.rules.emplace_back(rule).body = std::move(bodies[i]);
  }
  rule.body = std::move(bodies.back());
  if (const auto fact = fact_of(rule)) {
    program.facts.push_back(*fact);
  } else {
    base::make_room(program.rules, 1, reading_.budget);
    program.rules.push_back(std::move(rule));
  }
}

void Parser::rule(Program& program) {
  Rule result{.location = location()};
  Alternatives<BodyItem> bodies(1);
  if (!at(TokenKind::rule_if)) result.head = head(bodies);
  if (accept(TokenKind::rule_if)) {
    body(bodies);
  } else {
    expect_full_stop();
  }
  add_rules(program, std::move(result), std::move(bodies));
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
  Alternatives<BodyItem> bodies(1);
  body(bodies);
  expect(TokenKind::left_bracket, "a weight in square brackets");
  result.head = penalty();
  expect(TokenKind::right_bracket, "',' or ']'");
  add_rules(program, std::move(result), std::move(bodies));
}

}  // namespace surmise::syntax
