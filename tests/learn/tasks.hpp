// Tasks from text, for the tests of the learner.
#pragma once

#include <string>

#include "formats/read.hpp"
#include "support/runtime.hpp"

namespace surmise::test {

inline task::Task task_from(const std::string& text, const formats::ReadOptions& options = {}) {
  task::Task task;
  const formats::Input input{"task", text};
  formats::read_task({&input, 1}, options, OwnRuntime().runtime, task);
  return task;
}

}  // namespace surmise::test
