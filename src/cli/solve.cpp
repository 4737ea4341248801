// The solve command, which prints and exits as clingo does so that scripts can take either.
#include <fmt/format.h>

#include "cli/commands.hpp"
#include "cli/json.hpp"
#include "cli/text.hpp"

namespace surmise::cli {
namespace {

ExitCode exit_code(const SolveResult& result) {
  constexpr int interrupted = 1;
  constexpr int satisfiable = 10;
  constexpr int exhausted = 20;
  constexpr int out_of_memory = 33;
  if (result.limit == Limit::memory) return static_cast<ExitCode>(out_of_memory);
  return static_cast<ExitCode>((result.limit ? interrupted : 0) + (result.models > 0 ? satisfiable : 0) +
                               (result.exhausted ? exhausted : 0));
}

std::string verdict(const SolveResult& result) {
  if (result.models == 0) return result.exhausted ? "UNSATISFIABLE" : "UNKNOWN";
  return result.exhausted && !result.costs.empty() ? "OPTIMUM FOUND" : "SATISFIABLE";
}

void print_answer(const AnswerSet& answer, std::uint64_t number, Output& output) {
  output.write("Answer: " + std::to_string(number) + '\n');
  for (const std::string& atom : answer.atoms) {
    if (&atom != answer.atoms.data()) output.write(" ");
    output.write(atom);
  }
  output.write("\n");
  if (!answer.costs.empty()) output.write(fmt::format("Optimization: {}\n", fmt::join(answer.costs, " ")));
}

std::string closing_lines(const SolveResult& result, double seconds) {
  std::string text =
      fmt::format("{}\n\nModels       : {}{}\n", verdict(result), result.models, result.exhausted ? "" : "+");
  if (!result.costs.empty()) {
    text += fmt::format("  Optimum    : {}\nOptimization : {}\n", result.exhausted ? "yes" : "unknown",
                        fmt::join(result.costs, " "));
  }
  return text + fmt::format("Time         : {:.3f}s\n", seconds);
}

std::string closing_fields(const SolveResult& result, double seconds) {
  return fmt::format(R"(],"status":"{}","models":{},"exhausted":{},"limit":{},"seconds":{:.6f}}})"
                     "\n",
                     verdict(result), result.models, result.exhausted,
                     result.limit ? to_json(to_string(*result.limit)) : "null", seconds);
}

}  // namespace

ExitCode solve_command(const Invocation& invocation) {
  const Arguments& arguments = invocation.arguments;
  const std::string opening = "{\"answers\":[";
  // Answers that come slowly are shown at once; a flood of them goes out in blocks.
  constexpr double flush_seconds = 0.01;
  Output& output = invocation.output;
  std::uint64_t printed = 0;
  double flush_due = 0;
  SolveOptions options = arguments.solve;
  options.on_answer = [&](const AnswerSet& answer) {
    ++printed;
    if (arguments.json) {
      output.write((printed == 1 ? opening : ",") + to_json(answer));
    } else {
      print_answer(answer, printed, output);
    }
    if (const double now = invocation.job.seconds(); now >= flush_due || !answer.costs.empty()) {
      output.flush();
      flush_due = now + flush_seconds;
    }
  };
  SolveResult result;
  try {
    result = solve_program(invocation.inputs(arguments.inputs), options, invocation.job);
  } catch (const LimitError& stop) {
    result.limit = stop.limit();
  }
  if (result.limit) invocation.terminal.warning({describe(*result.limit)});
  const double seconds = invocation.job.seconds();
  output.write(arguments.json ? (printed == 0 ? opening : "") + closing_fields(result, seconds)
                              : closing_lines(result, seconds));
  return exit_code(result);
}

}  // namespace surmise::cli
