// Warnings about backgrounds that Surmise can learn from, but with which Prolog may not run the saved
// program.
#pragma once

#include <span>

#include "formats/popper/bias.hpp"
#include "prolog/program.hpp"

namespace surmise::formats::popper {

/// If the source is a module, warns of each body predicate that the program defines and the module hides.
void warn_of_unexported(const ReadJob& job, base::SourceId source, const prolog::Program& program,
                        const Declarations& declarations);

/// Warns of the first rule of `Task::background` that the roots reach, and whose negated literal depends on
/// the rule's own head, through the background or through rules that the bias allows.
void warn_of_loop_through_negation(const ReadJob& job, const Declarations& declarations,
                                   std::span<const syntax::Signature> roots);

}  // namespace surmise::formats::popper
