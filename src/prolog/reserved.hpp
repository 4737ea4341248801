// The built-in predicates that a program cannot simply define for itself.
#pragma once

#include "prolog/values.hpp"

namespace surmise::prolog {

/// Whether ISO Prolog builds the predicate in. SWI-Prolog then refuses a program's own definition, unless
/// `redefine_system_predicate/1` has come before it. This engine takes the program's.
bool is_reserved(const Symbols& symbols, Signature predicate);

/// Whether the predicate is a control construct or a reserved operator such as `=/2`. The compiler knows what
/// these mean, so no program may define them.
bool is_fixed(const Symbols& symbols, Signature predicate);

/// Whether SWI-Prolog compiles a goal of the predicate to the built-in one, even where a program has defined
/// its own. Only a goal that is put together at run time then reaches the program's.
bool is_inlined(const Symbols& symbols, Signature predicate);

}  // namespace surmise::prolog
