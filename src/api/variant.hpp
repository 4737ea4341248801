// A task as it would be after the user had followed a remedy. It goes through the same reader as the user's
// own change would, so that the two mean the same.
#pragma once

#include <cstddef>

#include "formats/read.hpp"
#include "surmise/result.hpp"

namespace surmise::api {

/// What lies behind every public Task: the task, and how it was read.
struct ReadTask : task::Task {
  formats::Format format = formats::Format::competition;
  formats::ReadOptions options;  ///< without `examples`
  // The first sources are the inputs, and the next are those of `ReadOptions::examples`.
  std::size_t input_count = 0;
  std::size_t example_input_count = 0;
  std::shared_ptr<const formats::table::Table> table;  ///< null for another format
};

/// Applies all of the remedy but a dropped example and a strategy. Throws InputError and Interrupted.
task::Task read_variant(const ReadTask& original, const Remedy& remedy, const base::Runtime& runtime);

}  // namespace surmise::api
