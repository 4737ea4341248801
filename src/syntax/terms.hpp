// Building terms in the form that the parser gives them.
#pragma once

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
/// Adds `atom.` to the facts if it is a symbol, and else to the rules.
void add_fact(Program& program, Term atom);

}  // namespace surmise::syntax
