// Rules to clauses.
#pragma once

#include "ground/translate.hpp"

namespace surmise::ground {

/// Adds the clauses that mean what `rule` means. Throws InputError.
void lower(const syntax::Rule& rule, const Compilation& compilation);

/// Adds `:- p(X), -p(X).` for each such pair of which at least one is not in the catalog's base.
void forbid_contradictions(const Compilation& compilation);

}  // namespace surmise::ground
