// The program: runs one command, and turns whatever goes wrong into a message and an exit code.
#include <new>

#include "cli/commands.hpp"
#include "cli/destinations.hpp"

namespace surmise::cli {
namespace {

ExitCode run(const Arguments& arguments, Terminal& terminal, Output& output) {
  JobOptions options = arguments.job;
  if (arguments.quiet) {
    terminal.be_quiet();
  } else {
    options.on_warning = [&](const Diagnostic& warning) { terminal.warning(warning); };
  }
  for (const std::string& warning : arguments.warnings) terminal.warning({warning});
  const Job job(options);
  const Interrupts interrupts(job, options.time_limit);
  check_destinations(arguments);
  try {
    return arguments.command({arguments, job, terminal, output});
  } catch (const LimitError& stop) {
    output.flush();
    terminal.error({present::describe(stop.limit())});
    return ExitCode::limit;
  }
}

ExitCode run(const std::vector<std::string>& words) {
  Terminal terminal;
  try {
    Output output;
    std::string answer;
    const std::optional<Arguments> arguments = parse_arguments(words, answer);
    if (words.front() == "settings" && words.size() > 1 && words[1] != "--help" && words[1] != "-h") {
      terminal.warning({"'settings' takes no arguments, so '" + words[1] + "' has no effect"});
    }
    const ExitCode code = arguments ? run(*arguments, terminal, output) : ExitCode::success;
    output.write(answer);
    output.flush();
    return code;
  } catch (const InputError& error) {
    terminal.error(error.diagnostic());
    return ExitCode::bad_input;
  } catch (const WriteError& error) {
    if (!error.closed_pipe()) terminal.error({error.what()});
    return ExitCode::cannot_write;
  } catch (const std::bad_alloc&) {
    terminal.error({"the system has no more memory"});
    return ExitCode::limit;
  } catch (const std::exception& error) {
    terminal.error({std::string("internal fault: ") + error.what()});
    return ExitCode::fault;
  }
}

}  // namespace
}  // namespace surmise::cli

int main(int count, char** words) {
  surmise::cli::reduce_page_faults();
  surmise::cli::ignore_write_signals();
  return static_cast<int>(surmise::cli::run({words + (count > 0 ? 1 : 0), words + count}));
}
