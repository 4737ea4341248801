// Datalog in Prolog's spelling, read into the same rules as ASP.
#pragma once

#include "syntax/ast.hpp"
#include "syntax/parser.hpp"

namespace surmise::syntax {

/// Adds one clause to `program`, or skips one declaration.
void parse_prolog_clause(Parser& parser, Program& program);

/// Throws if a rule calls a predicate of Prolog's library that the program does not define itself,
/// since it would silently be false.
void refuse_prolog_library(const Symbols& symbols, const Program& program);

}  // namespace surmise::syntax
