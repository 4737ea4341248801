// Answers the queries of a task: for each, the best hypothesis that covers it and the best that does not.
#pragma once

#include "base/runtime.hpp"
#include "learn/driver/learn.hpp"
#include "surmise/result.hpp"
#include "surmise/task.hpp"

namespace surmise::api {

/// `found` is the result for the task itself. The searches share the time that is left, and one that meets a
/// limit notes it in `result`.
void answer_queries(const task::Task& task, const learn::driver::Result& found, const LearnOptions& options,
                    const base::Runtime& runtime, Result& result);

}  // namespace surmise::api
