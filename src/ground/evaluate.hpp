// Grounds clauses into a database, one component after another.
#pragma once

#include <span>

#include "base/runtime.hpp"
#include "ground/catalog.hpp"
#include "ground/database.hpp"
#include "ground/schedule.hpp"

namespace surmise::ground {

/// Throws InputError and Interrupted, which is a Runaway if a recursion seems to have no end.
void evaluate(std::span<const Component> components, syntax::Symbols& symbols, const Catalog& catalog,
              Database& database, const base::Runtime& runtime, Overflow overflow);

}  // namespace surmise::ground
