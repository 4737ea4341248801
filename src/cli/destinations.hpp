// Keeps the files that a command writes apart from those that it reads, and from each other.
#pragma once

#include "cli/arguments.hpp"

namespace surmise::cli {

/// Throws WriteError if `-o` or `--report` cannot be written, and InputError if they are one file.
void check_destinations(const Arguments& arguments);
/// Throws InputError if `-o` or `--report` is, under any name, a file that the task was read from.
void refuse_replacing_inputs(const Arguments& arguments, const Task& task);

}  // namespace surmise::cli
