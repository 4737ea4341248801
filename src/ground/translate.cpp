// Numbers variables, applies constants, folds ground arithmetic and checks safety.
#include "ground/translate.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include "ground/enclosure.hpp"
#include "ground/plan.hpp"
#include "syntax/capitals.hpp"

namespace surmise::ground {

using syntax::Sign;
using syntax::TermKind;

Goal comparison_goal(Expression left, syntax::Relation relation, Expression right) {
  return {.kind = Goal::Kind::comparison, .relation = relation, .terms = {std::move(left), std::move(right)}};
}

Goal negation(Goal goal) {
  if (goal.kind == Goal::Kind::comparison) {
    goal.relation = syntax::opposite(goal.relation);
  } else {
    goal.sign = goal.sign == Sign::negative ? Sign::double_negative : Sign::negative;
  }
  return goal;
}

Expression Translator::add_variable(Origin origin) {
  variables_.push_back(origin);
  return Expression::of(variable_count() - 1);
}

Expression Translator::term(const syntax::Term& term, Scope& scope) {
  switch (term.kind) {
    case TermKind::symbol:
      return Expression::of(compilation_.constants.substitute(term.symbol, term.location));
    case TermKind::variable: {
      const auto [entry, is_new] = scope.names.emplace(term.name, variable_count());
      if (is_new) add_variable({.name = term.name, .location = term.location});
      return Expression::of(entry->second);
    }
    case TermKind::anonymous:
      return add_variable({.is_anonymous = true, .location = term.location});
    case TermKind::pool:
      return this->term(term.arguments[scope.pools->pick(term.arguments.size())], scope);
    case TermKind::interval: {
      Goal range{
          .kind = Goal::Kind::range, .terms = compound(term, scope).arguments, .location = term.location};
      range.terms.insert(range.terms.begin(), add_variable({.location = term.location}));
      return scope.goals.emplace_back(std::move(range)).terms.front();
    }
    case TermKind::function:
    case TermKind::operation:
      break;
  }
  Expression result = compound(term, scope);
  const auto is_constant = [](const Expression& inner) { return inner.kind == Expression::Kind::constant; };
  if (!std::ranges::all_of(result.arguments, is_constant)) return result;
  const Symbol value = folder_.evaluate(result);
  return value == Symbol::none ? result : Expression::of(value);
}

Expression Translator::compound(const syntax::Term& term, Scope& scope) {
  const bool is_function = term.kind == TermKind::function;
  Expression result{.kind = is_function ? Expression::Kind::function : Expression::Kind::operation,
                    .op = term.op,
                    .name = term.name,
                    .location = term.location};
  result.arguments.reserve(term.arguments.size());
  for (const syntax::Term& argument : term.arguments) result.arguments.push_back(this->term(argument, scope));
  return result;
}

Goal Translator::atom(const syntax::Term& term, Scope& scope) {
  if (term.kind == TermKind::pool)
    return atom(term.arguments[scope.pools->pick(term.arguments.size())], scope);
  Goal goal{.location = term.location};
  syntax::Name name = term.name;
  if (term.kind == TermKind::symbol) {
    name = compilation_.symbols.signature(term.symbol).name;
    for (const Symbol argument : compilation_.symbols.arguments(term.symbol)) {
      goal.terms.push_back(Expression::of(compilation_.constants.substitute(argument, term.location)));
    }
  } else {
    goal.terms = compound(term, scope).arguments;
  }
  goal.predicate = compilation_.catalog.add({name, static_cast<std::uint32_t>(goal.terms.size())});
  return goal;
}

Goal Translator::literal(const syntax::Literal& literal, Scope& scope) {
  Goal goal;
  if (const auto* term = std::get_if<syntax::Term>(&literal.atom)) {
    goal = atom(*term, scope);
  } else if (const auto* comparison = std::get_if<syntax::Comparison>(&literal.atom)) {
    Expression left = this->term(comparison->left, scope);
    goal = comparison_goal(std::move(left), comparison->relation, this->term(comparison->right, scope));
  } else {
    const Expression same = Expression::of(Symbol::infimum);
    goal = comparison_goal(same, syntax::Relation::equal, same);
    if (!std::get<bool>(literal.atom)) goal = negation(std::move(goal));
  }
  if (literal.sign != Sign::positive) goal = negation(std::move(goal));
  if (literal.sign == Sign::double_negative) goal = negation(std::move(goal));
  if (goal.kind == Goal::Kind::atom && goal.sign != Sign::positive) project(goal);
  return goal;
}

void Translator::hoist_operations(std::vector<Expression>& terms, Scope& scope) {
  for (Expression& term : terms) {
    if (term.kind == Expression::Kind::function) hoist_operations(term.arguments, scope);
    if (term.kind != Expression::Kind::operation) continue;
    const Expression value = add_variable({.location = term.location});
    scope.goals.push_back(comparison_goal(value, syntax::Relation::equal, std::exchange(term, value)));
  }
}

void Translator::require(Goal goal, Scope& scope) {
  if (goal.is_positive_atom()) hoist_operations(goal.terms, scope);
  scope.goals.push_back(std::move(goal));
}

void Translator::require(const std::vector<syntax::Literal>& condition, Scope& scope) {
  for (const syntax::Literal& each : condition) require(literal(each, scope), scope);
}

bool Translator::has_anonymous(const Expression& term) const {
  if (term.kind == Expression::Kind::variable) return variables_[term.variable].is_anonymous;
  return std::ranges::any_of(term.arguments, [&](const Expression& inner) { return has_anonymous(inner); });
}

// `not p(X,_)` becomes `not q(X)`, with `q(V) :- p(V,_).`
void Translator::project(Goal& goal) {
  if (std::ranges::none_of(goal.terms, [&](const Expression& term) { return has_anonymous(term); })) return;
  Goal source{.predicate = goal.predicate, .terms = std::exchange(goal.terms, {})};
  std::vector<Expression> parameters;
  abstract(source.terms, parameters, goal.terms);
  Scope scope{};
  require(std::move(source), scope);
  goal.predicate = compilation_.catalog.add_auxiliary();
  compilation_.clauses.push_back({.head = goal.predicate, .body = query(scope, std::move(parameters))});
}

// Replaces each largest term without `_` by a parameter, and moves it to `arguments`.
void Translator::abstract(std::vector<Expression>& terms, std::vector<Expression>& parameters,
                          std::vector<Expression>& arguments) {
  for (Expression& term : terms) {
    if (term.kind == Expression::Kind::constant) continue;
    if (!has_anonymous(term)) {
      parameters.push_back(add_variable({}));
      arguments.push_back(std::exchange(term, parameters.back()));
    } else if (term.kind == Expression::Kind::function) {
      abstract(term.arguments, parameters, arguments);
    }
  }
}

Query Translator::query(const Scope& scope, std::vector<Expression> outputs,
                        std::vector<Variable> kept) const {
  Query query{.goals = scope.goals,
              .outputs = std::move(outputs),
              .kept = std::move(kept),
              .variable_count = variable_count(),
              .plans = std::make_shared<PlanCache>()};
  for (const Expression& output : query.outputs) add_variables(output, query.given);
  for (const Goal& goal : query.goals) {
    for (const Expression& term : goal.terms) add_variables(term, query.given);
  }
  std::erase_if(query.given, [&](Variable variable) { return variable >= scope.first_local; });

  auto unsafe = find_unsafe(query, compilation_.symbols, compilation_.runtime.budget);
  while (unsafe) {
    std::optional<Goal> range = enclosing_range(query, compilation_.symbols, compilation_.runtime.budget);
    if (!range) break;
    range->location = variables_[range->terms.front().variable].location;
    query.goals.push_back(std::move(*range));
    unsafe = find_unsafe(query, compilation_.symbols, compilation_.runtime.budget);
  }
  if (!unsafe) return query;
  // A variable that the translation made up is unsafe only if an earlier one is.
  const Origin& origin = variables_[*unsafe];
  const std::string name(origin.name ? compilation_.symbols.text(*origin.name) : "_");
  throw base::InputError(origin.location, "unsafe variable '" + name +
                                              "': no positive atom or assignment gives it a value" +
                                              syntax::capital_advice(name));
}

}  // namespace surmise::ground
