// Building terms, and finding their variables.
#include "syntax/terms.hpp"

#include <algorithm>
#include <utility>

namespace surmise::syntax {

Term symbol_term(Symbol symbol, base::Location location) {
  return {.symbol = symbol, .location = location};
}

Term variable_term(Name name, base::Location location) {
  return {.kind = TermKind::variable, .name = name, .location = location};
}

Term function_term(Symbols& symbols, Name name, std::vector<Term> arguments, base::Location location) {
  std::vector<Symbol> values;
  for (const Term& argument : arguments) {
    if (argument.kind != TermKind::symbol) {
      return {
          .kind = TermKind::function, .name = name, .arguments = std::move(arguments), .location = location};
    }
    values.push_back(argument.symbol);
  }
  return symbol_term(symbols.function(name, values), location);
}

Term operation_term(Operator op, Term operand, base::Location location) {
  Term term{.kind = TermKind::operation, .op = op, .location = location};
  term.arguments.push_back(std::move(operand));
  return term;
}

Term operation_term(Operator op, Term left, Term right) {
  const base::Location location = left.location;
  Term term = operation_term(op, std::move(left), location);
  term.arguments.push_back(std::move(right));
  return term;
}

Literal atom_literal(Term atom) {
  const base::Location location = atom.location;
  return {Sign::positive, std::move(atom), location};
}

bool is_pattern(const Term& term) {
  return term.kind <= TermKind::function && std::ranges::all_of(term.arguments, is_pattern);
}

void add_matched_variables(const Term& term, std::set<Name>& variables) {
  for_each_variable(
      term, [](const Term& inner) { return inner.kind == TermKind::function; },
      [&](Name name) { variables.insert(name); });
}

void add_fact(Program& program, Term atom) {
  if (atom.kind == TermKind::symbol) return program.facts.push_back(atom.symbol);
  const base::Location location = atom.location;
  program.rules.push_back({atom_literal(std::move(atom)), {}, location});
}

}  // namespace surmise::syntax
