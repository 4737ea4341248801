// The commands, and what they are given to work with.
#pragma once

#include <string>
#include <vector>

#include "cli/arguments.hpp"
#include "cli/system.hpp"
#include "cli/terminal.hpp"

namespace surmise::cli {

struct Invocation {
  const Arguments& arguments;
  const Job& job;
  Terminal& terminal;
  Output& output;

  /// A file, or for `-` the content of standard input.
  Input input(const std::string& path) const;
  std::vector<Input> inputs(const std::vector<std::string>& paths) const;
  /// Throws InputError too if the command would write over one of the task's files.
  Task read_task(std::optional<Input> rules = {}) const;
  /// That of `--hypothesis`, in a form that can be read twice, as the rules for a table are.
  Input hypothesis() const;
};

ExitCode learn_command(const Invocation& invocation);
ExitCode run_command(const Invocation& invocation);
ExitCode predict_command(const Invocation& invocation);
ExitCode explain_command(const Invocation& invocation);
ExitCode explain_rule_command(const Invocation& invocation);
ExitCode rules_command(const Invocation& invocation);
ExitCode convert_command(const Invocation& invocation);
/// Its exit codes are clingo's.
ExitCode solve_command(const Invocation& invocation);

}  // namespace surmise::cli
