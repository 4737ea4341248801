// What a positive example asks of a hypothesis, as a ground program.
#pragma once

#include "learn/conflict/pool.hpp"

namespace surmise::learn::conflict {

/// Under the switches of any hypothesis of wanted candidates, the program has an answer set exactly if the
/// hypothesis covers the example, and its least cost is the penalty of the example's wrong atoms.
SwitchedProgram requirement_of(const task::Task& task, const Outlook& outlook, const Pool& pool,
                               const Pool::Filter& wanted, const base::Budget& budget);

/// The candidates that violate a constraint of the program all by themselves.
Choice fatal_candidates(const SwitchedProgram& requirement);

}  // namespace surmise::learn::conflict
