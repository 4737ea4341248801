// Why an example is covered or not, and why a test is valid or not.
#pragma once

#include <optional>
#include <string>

#include "explain/explainer.hpp"

namespace surmise::explain {

/// Each explains `atom` if there is one, and else the verdict. `title` is such as "example 3".
Reason explain_case(const task::Task& task, const task::Example& example, const std::string& title,
                    const syntax::Program& hypothesis, std::optional<syntax::Symbol> atom,
                    const base::Runtime& runtime);
Reason explain_case(const task::Task& task, const task::Test& test, const std::string& title,
                    const syntax::Program& hypothesis, std::optional<syntax::Symbol> atom,
                    const base::Runtime& runtime);

/// The verdicts alone, for a caller that has the situation. An example's needs an explainer of that
/// situation, unless it has no answer set. The second is for a test.
Reason explain_verdict(const task::Task& task, const task::Example& example, const std::string& title,
                       const Situation& situation, Explainer* explainer, const base::Runtime& runtime);
Reason explain_verdict(const task::Task& task, const std::string& title, const Situation& situation,
                       const base::Runtime& runtime);

/// The first atom that the condition of validity needs and the situation lacks.
std::optional<syntax::Symbol> first_bad_move(const task::Task& task, const Situation& situation,
                                             const base::Runtime& runtime);

}  // namespace surmise::explain
