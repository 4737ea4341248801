// An addition's `#const` comes too late for what is prepared already. This tells whether that matters.
#pragma once

#include "ground/state.hpp"

namespace surmise::ground {

/// Throws InputError if `addition` defines a name that the prepared programs use as a term.
void check_late_constants(const Grounder::Prepared& prepared, const syntax::Program& addition,
                          const base::Budget& budget);

}  // namespace surmise::ground
