// The commands that search: learn, and run, which speaks the competition's protocol.
#include <algorithm>
#include <cerrno>
#include <exception>
#include <new>
#include <utility>

#include "cli/commands.hpp"
#include "cli/live_line.hpp"

namespace surmise::cli {
namespace {

struct Outcome {
  std::optional<Task> task;  ///< absent if a limit came before it was read
  Result result;

  std::string text() const {
    return present::to_text(result, task ? std::optional(task->format()) : std::nullopt);
  }
};

ExitCode exit_code(Status status) {
  if (status == Status::unknown) return ExitCode::limit;
  return status == Status::unsatisfiable ? ExitCode::unsatisfiable : ExitCode::success;
}

bool is_typed_in(const Arguments& arguments) {
  return std::ranges::count(arguments.inputs, "-") + std::ranges::count(arguments.examples, "-") > 0 &&
         standard_input_is_terminal();
}

/// Shows the live line meanwhile. `outcome.task` is set before any callback runs.
void search(const Invocation& invocation, LearnOptions options, Outcome& outcome) {
  const Arguments& arguments = invocation.arguments;
  options.try_remedies = !arguments.quiet || arguments.json || !arguments.report.empty();
  LiveLine line(invocation.terminal, invocation.job);
  options.on_progress = [&line, also = std::move(options.on_progress)](const Progress& progress) {
    line.update(progress);
    if (also) also(progress);
  };
  try {
    if (!is_typed_in(arguments)) line.update({.phase = "reading"});
    outcome.task = invocation.read_task();
    const double read = invocation.job.seconds();
    outcome.result = outcome.task->learn(options, invocation.job);
    std::vector<Statistics::Phase>& phases = outcome.result.statistics.phases;
    phases.insert(phases.begin(), {"reading", read});
  } catch (const LimitError& stop) {
    outcome.result = {.limit = stop.limit(), .seconds = invocation.job.seconds()};
  }
}

Job report_job(const Invocation& invocation) {
  // A search that runs out of time is the one most in need of a report, so the report has time of its own.
  constexpr double least_seconds = 2;
  constexpr double most_seconds = 10;
  JobOptions options = invocation.arguments.job;
  const double left = options.time_limit == 0 ? most_seconds : options.time_limit - invocation.job.seconds();
  options.time_limit = signalled_limit() ? least_seconds : std::clamp(left, least_seconds, most_seconds);
  return Job(options);
}

void save_report(const Invocation& invocation, const std::optional<Task>& task, const Result& result) {
  const std::string& path = invocation.arguments.report;
  // Until a task is read to its end, any file may be one that it includes. A page is never such a file.
  if (!task && holds_other_text(path, "<!DOCTYPE html>")) {
    invocation.terminal.warning({"'" + path + "' is left as it is, since the unread task may include it"});
    return;
  }
  try {
    const present::ReportOptions options{invocation.arguments.inputs, !signalled_limit()};
    replace_file(path, present::to_html(result, task, options, report_job(invocation)));
  } catch (const std::bad_alloc&) {
    throw WriteError("'" + path + "'", ENOMEM);
  }
}

/// The file is saved even if standard output is closed, and `text` is printed even if the disk is full.
ExitCode deliver(const Invocation& invocation, const Outcome& outcome, const std::string& text) {
  std::exception_ptr failure;
  try {
    invocation.output.write(text);
    invocation.output.flush();
  } catch (const WriteError&) {
    failure = std::current_exception();
  }
  const std::string diagnosis =
      outcome.task ? present::diagnosis_text(outcome.result, outcome.task->format()) : "";
  if (!diagnosis.empty()) invocation.terminal.note(diagnosis);
  // A run that has checked no hypothesis must not replace a saved one with nothing.
  const std::string& path = invocation.arguments.output;
  if (!path.empty() && outcome.result.coverage) replace_file(path, outcome.text());
  if (!invocation.arguments.report.empty()) save_report(invocation, outcome.task, outcome.result);
  if (failure) std::rethrow_exception(failure);
  return exit_code(outcome.result.status);
}

std::string attempt(const std::vector<Prediction>& predictions) {
  return "#attempt\n" + present::to_text(predictions);
}

/// Prints attempts while a search runs, in case the process is killed, but spends only a small share
/// of the time on them.
class Attempts {
 public:
  explicit Attempts(const Invocation& invocation) : invocation_(invocation) {}

  void offer(const Result& better) { pending_ = better.program(); }

  void print_if_due(const Task& task) {
    const Job& job = invocation_.job;
    const double start = job.seconds();
    if (!pending_ || start < due_) return;
    try {
      invocation_.output.write(attempt(task.predict(Input::text(*pending_, "<hypothesis>"), job)));
      invocation_.terminal.clear_live();
      invocation_.output.flush();
    } catch (const LimitError&) {
      return;  // The search meets the same limit, and ends with the last attempt.
    }
    pending_.reset();
    due_ = job.seconds() + std::max(least_interval, (job.seconds() - start) * search_per_attempt);
  }

 private:
  static constexpr double least_interval = 0.25;
  static constexpr double search_per_attempt = 10;

  const Invocation& invocation_;
  std::optional<std::string> pending_;
  double due_ = least_interval;
};

}  // namespace

ExitCode learn_command(const Invocation& invocation) {
  Terminal& terminal = invocation.terminal;
  LearnOptions options = invocation.arguments.learn;
  if (!terminal.quiet()) {
    options.on_better = [&](const Result& better) {
      if (!better.hypothesis.empty()) terminal.note(present::summary(better));
    };
  }
  Outcome outcome;
  search(invocation, options, outcome);
  const bool stats = invocation.arguments.stats;
  if (invocation.arguments.json)
    return deliver(invocation, outcome, present::to_json(outcome.result, outcome.task, stats) + '\n');
  return deliver(invocation, outcome,
                 outcome.text() + (stats ? present::to_text(outcome.result.statistics) : ""));
}

ExitCode run_command(const Invocation& invocation) {
  if (invocation.arguments.json) return learn_command(invocation);
  Outcome outcome;
  Attempts attempts(invocation);
  const auto attempt_if_due = [&] {
    if (outcome.task) attempts.print_if_due(*outcome.task);
  };
  LearnOptions options = invocation.arguments.learn;
  options.on_better = [&](const Result& better) {
    attempts.offer(better);
    if (better.status == Status::unknown) attempt_if_due();
  };
  options.on_progress = [&](const Progress& progress) {
    if (progress.phase != "prediction") attempt_if_due();
  };
  search(invocation, options, outcome);
  const Result& result = outcome.result;
  if (result.limit && !result.diagnosis) invocation.terminal.warning({present::describe(*result.limit)});
  if (invocation.arguments.stats) invocation.terminal.note(present::to_text(result.statistics));
  const bool answered = outcome.task && result.predictions.size() == outcome.task->test_count();
  if (outcome.task && outcome.task->test_count() == 0 && !invocation.arguments.json) {
    invocation.terminal.warning({"the task has no tests to answer; 'surmise learn' prints the rules"});
  }
  return deliver(invocation, outcome, answered ? attempt(result.predictions) : "");
}

}  // namespace surmise::cli
