// A close look at a few of a task's examples, at a cost that does not grow with the rest.
#pragma once

#include <span>
#include <vector>

#include "evaluate/evaluator.hpp"

namespace surmise::explain {

/// One for each of the examples with these indices.
std::vector<evaluate::Outcome> outcomes_of(const task::Task& task, std::span<const std::size_t> examples,
                                           const syntax::Program& hypothesis, const base::Runtime& runtime);

/// If a learned rule cannot derive one of the atoms because a value is not of its type: the guard that fails.
std::optional<syntax::Symbol> failing_guard(const task::Task& task, const task::Example& example,
                                            std::span<const syntax::Symbol> atoms,
                                            const syntax::Program& hypothesis, const base::Runtime& runtime);

}  // namespace surmise::explain
