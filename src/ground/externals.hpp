// An `#external` that is true or free is grounded as a rule or a choice. clingo gives it that meaning only if
// facts decide its condition and no rule derives its atom, so the other cases are refused.
#pragma once

#include <span>

#include "base/budget.hpp"
#include "ground/clause.hpp"

namespace surmise::ground {

/// Whether a clause stands for an `#external` that is true or free.
bool has_externals(std::span<const Clause> clauses);

/// Takes the two lists as one program, and throws InputError at such an `#external` that is not supported.
void check_externals(std::span<const Clause> clauses, std::span<const Clause> added,
                     Predicate predicate_count, const base::Budget& budget);

}  // namespace surmise::ground
