// What the fuzz targets share. An input may end in a result, an InputError or Interrupted; anything
// else, and any broken promise of the result, is a finding.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "formats/read.hpp"

namespace surmise::fuzz {

std::string bytes_of(const std::uint8_t* data, std::size_t size);

/// Aborts, which is how a fuzzer is told.
void require(bool condition, const std::string& what);

/// Runs `work` on a new task, under a small budget.
void attempt(const std::function<void(task::Task&, const base::Runtime&)>& work);

/// What the program prints as must parse, and from then on print the same.
void check_printing(const syntax::Program& program, task::Task& task, const base::Runtime& runtime);

/// Checks what the learner relies on.
void check_task(task::Task& task, const base::Runtime& runtime);

formats::Format read_and_check(const std::vector<formats::Input>& inputs,
                               std::optional<formats::Format> format, task::Task& task,
                               const base::Runtime& runtime);

}  // namespace surmise::fuzz
