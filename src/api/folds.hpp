// Cross-validation.
#pragma once

#include <cstddef>
#include <vector>

#include "api/variant.hpp"
#include "surmise/task.hpp"

namespace surmise::api {

/// Example `i` is held out in fold `i % LearnOptions::folds`. Each fold gets an equal part of the time that
/// is left, with one part kept for learning from all examples. If a limit comes, fewer folds are returned.
std::vector<Fold> cross_validate(const ReadTask& task, const LearnOptions& options,
                                 const base::Runtime& runtime);

}  // namespace surmise::api
