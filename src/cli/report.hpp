// `learn --report`: one HTML page that needs no other file.
#pragma once

#include <optional>

#include "cli/commands.hpp"

namespace surmise::cli {

/// `task` is absent if a limit came before it was read. It takes a few seconds at most, and leaves out
/// what does not fit in them. Throws WriteError.
void save_report(const Invocation& invocation, const std::optional<Task>& task, const Result& result);

}  // namespace surmise::cli
