// Building terms in the form that the parser gives them, and finding their variables.
#pragma once

#include <set>
#include <vector>

#include "syntax/ast.hpp"

namespace surmise::syntax {

Term symbol_term(Symbol symbol, base::Location location = {});
Term variable_term(Name name, base::Location location = {});
/// A symbol if all the arguments are.
Term function_term(Symbols& symbols, Name name, std::vector<Term> arguments, base::Location location = {});
Term operation_term(Operator op, Term operand, base::Location location = {});
Term operation_term(Operator op, Term left, Term right);

Literal atom_literal(Term atom);
/// Calls `visit(name)` for each occurrence of a variable in `term`, except those inside a term for which
/// `enters(term)` is false.
template <class Enters, class Visit>
void for_each_variable(const Term& term, const Enters& enters, const Visit& visit) {
  if (term.kind == TermKind::variable) visit(term.name);
  if (term.arguments.empty() || !enters(term)) return;
  for (const Term& argument : term.arguments) for_each_variable(argument, enters, visit);
}

/// Whether the term is free of arithmetic, intervals and pools, so that matching it binds all its variables.
bool is_pattern(const Term& term);

/// Adds the variables that matching the term binds.
void add_matched_variables(const Term& term, std::set<Name>& variables);

/// Adds `atom.` to the facts if it is a symbol, and else to the rules.
void add_fact(Program& program, Term atom);

}  // namespace surmise::syntax
