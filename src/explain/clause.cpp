// Splits rules into clauses, and walks their terms.
#include "explain/clause.hpp"

#include <algorithm>
#include <functional>

#include "syntax/arithmetic.hpp"
#include "syntax/predicates.hpp"
#include "syntax/terms.hpp"

namespace surmise::explain {
namespace {

using syntax::Term;
using syntax::TermKind;

constexpr std::string_view unnamed_prefix = "__Surmise_";

/// Calls `visit` on each outermost term of a body item, inside aggregates too.
struct EachTerm {
  std::function<void(Term&)> visit;

  void operator()(Term& term) const { visit(term); }
  void operator()(bool /*constant*/) const {}
  void operator()(syntax::Comparison& comparison) const { all(comparison.left, comparison.right); }
  void operator()(syntax::Literal& literal) const { std::visit(*this, literal.atom); }
  void operator()(syntax::Conditional& element) const { all(element.literal, element.condition); }
  void operator()(syntax::Guard& guard) const { visit(guard.term); }
  void operator()(syntax::AggregateElement& element) const { all(element.tuple, element.condition); }
  void operator()(syntax::SetAggregate& set) const { all(set.elements, set.guards); }
  void operator()(syntax::Aggregate& aggregate) const { all(aggregate.elements, aggregate.guards); }
  template <class Part>
  void operator()(std::vector<Part>& parts) const {
    for (Part& part : parts) (*this)(part);
  }
  template <class... Parts>
  void all(Parts&... parts) const {
    ((*this)(parts), ...);
  }
};

void name_anonymous(syntax::Symbols& symbols, Term& term, int& count) {
  if (term.kind == TermKind::anonymous) {
    term = syntax::variable_term(symbols.name(std::string(unnamed_prefix) + std::to_string(count++)),
                                 term.location);
  }
  // A variable would have to stand in every choice of a pool to be safe.
  if (term.kind == TermKind::pool) return;
  for (Term& argument : term.arguments) name_anonymous(symbols, argument, count);
}

void substitute_in(syntax::Symbols& symbols, Term& term, const Substitution& binding) {
  for (Term& argument : term.arguments) substitute_in(symbols, argument, binding);
  if (term.kind == TermKind::variable) {
    if (const auto found = binding.find(term.name); found != binding.end()) {
      term = syntax::symbol_term(found->second, term.location);
    } else if (symbols.text(term.name).starts_with(unnamed_prefix)) {
      term.kind = TermKind::anonymous;
    }
  } else if (term.kind == TermKind::function) {
    term = syntax::function_term(symbols, term.name, std::move(term.arguments), term.location);
  } else if (term.kind == TermKind::operation && std::ranges::all_of(term.arguments, [](const Term& one) {
               return one.kind == TermKind::symbol;
             })) {
    const syntax::Symbol first = term.arguments.front().symbol;
    const auto result = syntax::is_unary(term.op)
                            ? syntax::compute(symbols, term.op, first)
                            : syntax::compute(symbols, term.op, first, term.arguments.back().symbol);
    if (result) term = syntax::symbol_term(result->value, term.location);
  }
}

/// The literals of a head, each with its condition.
std::vector<syntax::Conditional> elements_of(const syntax::Head& head) {
  if (const auto* literal = std::get_if<syntax::Literal>(&head)) return {{*literal, {}}};
  if (const auto* disjunction = std::get_if<syntax::Disjunction>(&head)) return disjunction->elements;
  if (const auto* choice = std::get_if<syntax::SetAggregate>(&head)) return choice->elements;
  std::vector<syntax::Conditional> elements;
  if (const auto* aggregate = std::get_if<syntax::Aggregate>(&head)) {
    for (const syntax::AggregateElement& element : aggregate->elements) {
      if (element.chosen) elements.push_back({*element.chosen, element.condition});
    }
  }
  return elements;
}

}  // namespace

std::vector<Clause> clauses_of(syntax::Symbols& symbols, const syntax::Rule& rule) {
  std::vector<Clause> clauses;
  if (syntax::is_constraint(rule)) clauses.push_back({.rule = &rule, .body = rule.body});
  for (const syntax::Conditional& element : elements_of(rule.head)) {
    const auto* atom = std::get_if<Term>(&element.literal.atom);
    if (atom == nullptr || element.literal.sign != syntax::Sign::positive) continue;
    Clause clause{&rule, *atom, !std::holds_alternative<syntax::Literal>(rule.head), rule.body};
    clause.body.insert(clause.body.end(), element.condition.begin(), element.condition.end());
    clauses.push_back(std::move(clause));
  }
  for (Clause& clause : clauses) {
    int count = 0;
    const EachTerm name{[&](Term& term) { name_anonymous(symbols, term, count); }};
    for (syntax::BodyItem& item : clause.body) {
      if (atom_of(item, syntax::Sign::positive) != nullptr) std::visit(name, item);
    }
  }
  return clauses;
}

Term as_pattern(syntax::Symbols& symbols, Term head, std::vector<syntax::BodyItem>& body) {
  if (head.kind == TermKind::symbol || head.kind == TermKind::variable) return head;
  if (head.kind == TermKind::function) {
    for (Term& argument : head.arguments) argument = as_pattern(symbols, std::move(argument), body);
    return head;
  }
  const std::string name = std::string(unnamed_prefix) + "head" + std::to_string(body.size());
  Term variable = syntax::variable_term(symbols.name(name), head.location);
  body.emplace_back(
      syntax::Literal{.atom = syntax::Comparison{variable, syntax::Relation::equal, std::move(head)}});
  return variable;
}

const Term* atom_of(const syntax::BodyItem& item, syntax::Sign sign) {
  const auto* literal = std::get_if<syntax::Literal>(&item);
  return literal != nullptr && literal->sign == sign ? std::get_if<Term>(&literal->atom) : nullptr;
}

syntax::Symbol ground_atom(const syntax::BodyItem& item, syntax::Sign sign) {
  const syntax::Term* atom = atom_of(item, sign);
  return atom != nullptr && atom->kind == syntax::TermKind::symbol ? atom->symbol : syntax::Symbol::none;
}

void add_variables(const Term& term, std::vector<syntax::Name>& names) {
  syntax::for_each_variable(
      term, [](const Term& inner) { return inner.kind != TermKind::pool; },
      [&](syntax::Name name) {
        if (std::ranges::count(names, name) == 0) names.push_back(name);
      });
}

void add_variables(const syntax::BodyItem& item, std::vector<syntax::Name>& names) {
  const EachTerm add{[&](const Term& term) { add_variables(term, names); }};
  syntax::BodyItem copy = item;
  if (auto* literal = std::get_if<syntax::Literal>(&copy)) add(*literal);
  if (auto* set = std::get_if<syntax::SetAggregate>(&copy)) add(set->guards);
  if (auto* aggregate = std::get_if<syntax::Aggregate>(&copy)) add(aggregate->guards);
}

syntax::BodyItem substitute(syntax::Symbols& symbols, syntax::BodyItem item, const Substitution& binding) {
  std::visit(EachTerm{[&](Term& term) { substitute_in(symbols, term, binding); }}, item);
  return item;
}

}  // namespace surmise::explain
