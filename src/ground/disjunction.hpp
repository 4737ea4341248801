// Grounds a disjunction as it is written, for the components in which shifting it would be wrong.
//
// A disjunct `a : c` means that `c` holds in the answer set, and that `a` follows from `c` (Gebser,
// Harrison, Kaminski, Lifschitz and Schaub, "Abstract Gringo", 2015). If both are open, a new atom `x`
// takes its place among the heads, with `a :- x, c.  x :- a, c.  :- x, not c.` In an answer set `x` is
// then `a` and `c`, and a smaller model can keep `x` exactly if it keeps `a` or drops `c`.
#pragma once

#include "ground/clause.hpp"
#include "ground/join.hpp"

namespace surmise::ground {

/// Precondition: the relations of the heads have every atom that may hold.
void write_disjunctions(const DisjunctiveRule& rule, Workspace& workspace);

}  // namespace surmise::ground
