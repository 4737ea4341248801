// The solve command, which prints and exits as clingo does so that scripts can take either.
#include "cli/answers.hpp"
#include "cli/commands.hpp"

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

ExitCode stopped_by(Limit limit, const Invocation& invocation) {
  invocation.output.flush();
  invocation.terminal.error({present::describe(limit)});
  return exit_code({.limit = limit});
}

ExitCode print_ground_program(const Invocation& invocation) {
  const Arguments& arguments = invocation.arguments;
  Output& output = invocation.output;
  const std::string opening = R"({"statements":[)";
  bool is_first = true;
  const auto print = [&](const std::string& statement) {
    output.write(arguments.json ? (is_first ? opening : ",") + present::to_json(statement)
                                : statement + '\n');
    is_first = false;
  };
  std::optional<Limit> limit;
  try {
    ground_program(invocation.inputs(arguments.inputs), print, arguments.solve, invocation.job);
  } catch (const LimitError& stop) {
    limit = stop.limit();
  }
  if (arguments.json) {
    output.write((is_first ? opening : "") + R"(],"limit":)" +
                 (limit ? present::to_json(to_string(*limit)) : "null") + "}\n");
  }
  return limit ? stopped_by(*limit, invocation) : ExitCode::success;
}

}  // namespace

ExitCode solve_command(const Invocation& invocation) {
  const Arguments& arguments = invocation.arguments;
  if (arguments.ground_text) return print_ground_program(invocation);
  // Answers that come slowly are shown at once; a flood of them goes out in blocks.
  constexpr double flush_seconds = 0.01;
  Output& output = invocation.output;
  AnswerPrinter printer(arguments, output);
  double flush_due = 0;
  SolveOptions options = arguments.solve;
  options.on_answer = [&](const AnswerSet& answer) {
    printer.print(answer);
    const bool improves =
        !answer.costs.empty() && !answer.optimal && options.cost_mode != CostMode::enumerate;
    if (const double now = invocation.job.seconds(); now >= flush_due || improves || answer.undecided) {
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
  if (result.limit) invocation.terminal.warning({present::describe(*result.limit)});
  printer.finish(result, invocation.job.seconds());
  return exit_code(result);
}

}  // namespace surmise::cli
