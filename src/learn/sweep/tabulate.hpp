// From a task to its Dataset.
#pragma once

#include <optional>

#include "base/runtime.hpp"
#include "learn/sweep/dataset.hpp"
#include "learn/tuning.hpp"
#include "task/task.hpp"

namespace surmise::learn::sweep {

/// Whether a body mode orders a variable against a constant of the rule's choice.
bool has_thresholds(const task::Task& task);

/// Nothing unless the task has rows: costs add up literal by literal, all heads have the same variables, no
/// rule reads a head, each context has one answer set, and a negative example observes one learned atom.
/// The task must outlive the result.
std::optional<Dataset> tabulate(const task::Task& task, const SweepTuning& tuning,
                                const base::Runtime& runtime);

}  // namespace surmise::learn::sweep
