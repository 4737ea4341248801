// Which of a task's labels a hypothesis gets wrong.
#pragma once

#include <algorithm>
#include <cstddef>
#include <unordered_set>
#include <vector>

#include "evaluate/evaluator.hpp"

namespace surmise::evaluate {

/// `outcome` is that of the task's one example. Without an answer set, all labels are wrong.
inline std::vector<std::size_t> wrong_labels(const task::Task& task, const Outcome& outcome) {
  if (!task.labels) return {};
  const std::unordered_set<syntax::Symbol> missing(outcome.missing.begin(), outcome.missing.end());
  const std::unordered_set<syntax::Symbol> extra(outcome.extra.begin(), outcome.extra.end());
  std::vector<std::size_t> wrong;
  for (std::size_t i = 0; i < task.labels->size(); ++i) {
    const task::Label& label = (*task.labels)[i];
    const auto is_wrong = [&](syntax::Symbol atom) { return (label.holds ? missing : extra).contains(atom); };
    if (!outcome.has_answer_set || std::ranges::any_of(label.atoms, is_wrong)) wrong.push_back(i);
  }
  return wrong;
}

}  // namespace surmise::evaluate
