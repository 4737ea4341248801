// Where a clause makes terms that are in none of the atoms it reads. Without such a place, recursion ends.
#pragma once

#include <optional>

#include "ground/clause.hpp"

namespace surmise::ground {

/// The place of a compound term in the head, or else of an equation, an interval or an aggregate in the body.
std::optional<base::Location> place_of_new_terms(const Clause& clause);

}  // namespace surmise::ground
