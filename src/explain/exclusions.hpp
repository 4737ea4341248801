// An exclusion with variables, such as `lit(_)`, is a rule of its example's context that derives an auxiliary
// atom. The user knows only the exclusion, so that is what is shown.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "task/task.hpp"

namespace surmise::explain {

bool is_auxiliary_atom(const syntax::Symbols& symbols, syntax::Symbol atom);
/// Whether the rule stands for an exclusion.
bool is_exclusion_rule(const syntax::Symbols& symbols, const syntax::Rule& rule);

/// The first `most` of an example's observed atoms, as they are written in it.
std::vector<std::string> as_written(const task::Task& task, const task::Example& example,
                                    std::span<const syntax::Symbol> atoms, std::size_t most);

}  // namespace surmise::explain
