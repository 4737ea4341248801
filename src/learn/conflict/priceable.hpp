// The conditions under which the rules of the modes can be left out of the grounding, and priced.
#pragma once

#include <stdexcept>

#include "base/runtime.hpp"
#include "learn/conflict/tables.hpp"
#include "learn/control.hpp"

namespace surmise::learn::conflict {

/// All of these must hold:
///  - No atom of a mode holds arithmetic.
///  - The learnable atoms can be listed beforehand: no equation computes a new value for a head.
///  - No context has too many of them, as far as its grounding without a hypothesis shows.
///  - No learned rule can close a loop through a disjunction, a condition, a double negation, or an aggregate
///    that has `not` or is not convex. Where the grounder sees no loop, it writes such a part as simpler
///    rules that are only classically equivalent, and it does not see a priced rule.
bool can_be_priced(const task::Task& task, const Control& control, const base::Runtime& runtime);

/// A context has turned out to break a condition that cannot be told beforehand.
class Unpriceable : public std::exception {};

/// Throws Unpriceable if an equation might overflow on the values of the tables. The grounder and the join
/// could then give a rule different meanings.
void check_magnitudes(const task::Task& task, const AtomTables& tables);

}  // namespace surmise::learn::conflict
