// Warnings about backgrounds that Surmise can learn from, but with which Prolog may not run the saved
// program.
#pragma once

#include <span>

#include "formats/popper/bias.hpp"
#include "formats/popper/datalog.hpp"
#include "prolog/program.hpp"

namespace surmise::formats::popper {

/// Warns of each body predicate that the program defines and a module hides.
void warn_of_unexported(const ReadJob& job, const prolog::Program& program, const Declarations& declarations);

/// Warns of each reached predicate that ISO Prolog builds in, and that the program defines for itself.
void warn_of_reserved(const ReadJob& job, const prolog::Program& program, const prolog::Reach& reached);

/// Warns of each reached clause that has an `EarlyTest`.
void warn_of_early_tests(const ReadJob& job, const prolog::Program& program, const prolog::Reach& reached,
                         Reading reading);

/// Warns of the first rule of `Task::background` that the roots reach, and whose negated literal depends on
/// the rule's own head, through the background or through rules that the bias allows.
void warn_of_loop_through_negation(const ReadJob& job, const Declarations& declarations,
                                   std::span<const syntax::Signature> roots);

}  // namespace surmise::formats::popper
