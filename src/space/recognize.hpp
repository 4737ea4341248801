// From a rule as a person writes it to the modes that can spell it: the reverse of `to_string`.
#pragma once

#include <functional>
#include <string>

#include "base/budget.hpp"
#include "space/rule.hpp"

namespace surmise::space {

/// Visits each way to fill modes with the rule, whatever the limits. The guards may be left out.
/// Returns what is in the way, for when there is none.
std::string for_each_spelling(const task::Task& task, const syntax::Rule& written, const base::Budget& budget,
                              const std::function<void(const Rule&)>& visit);

}  // namespace surmise::space
