// Why a rule costs what it does, or why the space does not hold it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/runtime.hpp"
#include "task/task.hpp"

namespace surmise::space {

struct CostTerm {
  std::string name;  ///< a setting, or under other cost models the literal that is paid for
  task::Score times = 1;
  task::Score each = 0;
};

struct RuleExplanation {
  std::string rule;                 ///< with its guards, if the bias can spell it; else as given
  std::optional<task::Score> cost;  ///< absent if the space does not hold the rule
  std::vector<CostTerm> terms;
  std::string obstacle;  ///< what keeps it out
};

/// `text` is one rule, with or without its guards. Throws InputError if it is not.
RuleExplanation explain_rule(const task::Task& task, const std::string& text, const base::Runtime& runtime);

}  // namespace surmise::space
