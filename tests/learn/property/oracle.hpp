// The score of a hypothesis by its definition. It grounds each context whole and looks at every answer set,
// so it shares no reduction with the evaluator or the searches.
#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "evaluate/hypothesis.hpp"

namespace surmise::test {

/// The first `most` answer sets of the background with these further rules.
std::vector<std::set<syntax::Symbol>> answer_sets(const task::Task& task, const syntax::Program& context,
                                                  const std::string& rules, std::size_t most);

/// Looks at every pair of answer sets.
bool is_met_by_definition(const task::Task& task, const task::Ordering& ordering, const std::string& rules);

/// Returns `no_score` if a hard example fails or the hypothesis costs more than the task allows, and nothing
/// if a context has too many answer sets to look at.
std::optional<task::Score> true_score(const task::Task& task, const evaluate::Hypothesis& hypothesis);

}  // namespace surmise::test
