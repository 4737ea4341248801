// Reading a command's inputs, and the commands that are one call of the API.
#include "cli/commands.hpp"

#include <algorithm>
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <limits>
#include <sstream>

#include "cli/destinations.hpp"

namespace surmise::cli {
namespace {

void print_rules_as_json(const Task& task, Score cost_limit, const Invocation& invocation) {
  Output& output = invocation.output;
  std::uint64_t count = 0;
  const auto print = [&](const Rule& rule) {
    output.write((count++ == 0 ? "" : ",") + present::to_json(rule));
    return true;
  };
  const auto close = [&](const std::string& limit) {
    output.write("],\"count\":" + std::to_string(count) + ",\"limit\":" + limit + "}\n");
  };
  output.write("{\"rules\":[");
  try {
    task.for_each_rule(cost_limit, print, invocation.job);
    close("null");
  } catch (const LimitError& stop) {
    close(present::to_json(to_string(stop.limit())));
    throw;
  }
}

void print_classification(const Invocation& invocation, const Classification& classification) {
  invocation.output.write(invocation.arguments.json ? present::to_json(classification) + '\n'
                                                    : classification.to_csv());
  invocation.output.flush();
  if (const std::string accuracy = present::summary(classification); !accuracy.empty())
    invocation.terminal.note(accuracy);
}

}  // namespace

Input Invocation::input(const std::string& path) const {
  if (path != "-") return Input::file(path);
  // The text is copied as it is passed on and decoded, so it may fill only a part of the memory.
  constexpr std::size_t bytes_per_megabyte = (std::size_t{1} << 20) / 4;
  const std::size_t megabytes = std::min(arguments.job.memory_limit, SIZE_MAX >> 20);
  return Input::text(read_standard_input(megabytes == 0 ? SIZE_MAX : megabytes * bytes_per_megabyte),
                     "<stdin>");
}

std::vector<Input> Invocation::inputs(const std::vector<std::string>& paths) const {
  std::vector<Input> all;
  all.reserve(paths.size());
  for (const std::string& path : paths) all.push_back(input(path));
  return all;
}

Input Invocation::hypothesis() const {
  const std::string& path = arguments.hypothesis;
  std::error_code error;
  if (!std::filesystem::is_fifo(path, error)) return input(path);
  std::ostringstream text;
  text << std::ifstream(path, std::ios::binary).rdbuf();
  if (const std::optional<Limit> limit = signalled_limit()) throw LimitError(*limit);
  return Input::text(std::move(text).str(), path);
}

Task Invocation::read_task(std::optional<Input> rules) const {
  ReadOptions options = arguments.read;
  options.table.rules = std::move(rules);
  options.examples = inputs(arguments.examples);
  try {
    Task task = Task::read(inputs(arguments.inputs), options, job);
    refuse_replacing_inputs(arguments, task);
    return task;
  } catch (const InputError&) {
    // A signal that ends the wait for a named pipe looks to the library like a failed read.
    if (const std::optional<Limit> limit = signalled_limit()) throw LimitError(*limit);
    throw;
  }
}

ExitCode predict_command(const Invocation& invocation) {
  const Input hypothesis = invocation.hypothesis();
  const Task task = invocation.read_task(hypothesis);
  if (task.format() == Format::table) {
    print_classification(invocation, task.classify(hypothesis, invocation.job));
    return ExitCode::success;
  }
  const Evaluation evaluation = task.evaluate(hypothesis, invocation.job);
  const std::vector<Prediction> predictions = task.predict(hypothesis, invocation.job);
  invocation.output.write(invocation.arguments.json
                              ? present::to_json(evaluation, predictions, task.format()) + '\n'
                              : present::to_text(predictions) + present::to_text(evaluation));
  return ExitCode::success;
}

ExitCode rules_command(const Invocation& invocation) {
  const Arguments& arguments = invocation.arguments;
  if (arguments.rule) return explain_rule_command(invocation);
  if (!arguments.cost_limit && !arguments.as_listed_rules)
    throw InputError({"--cost-limit is required; see 'surmise rules --help'"});
  const Score cost_limit = arguments.cost_limit.value_or(std::numeric_limits<Score>::max());
  const Task task = invocation.read_task();
  if (arguments.count) {
    const std::string count = std::to_string(task.count_rules(cost_limit, invocation.job));
    invocation.output.write(arguments.json ? "{\"count\":" + count + "}\n" : count + '\n');
  } else if (arguments.json) {
    print_rules_as_json(task, cost_limit, invocation);
  } else {
    const auto print = [&](const Rule& rule) {
      invocation.output.write(arguments.as_listed_rules ? std::to_string(rule.cost) + " ~ " + rule.text + '\n'
                                                        : present::to_text(rule));
      return true;
    };
    task.for_each_rule(cost_limit, print, invocation.job);
  }
  return ExitCode::success;
}

ExitCode convert_command(const Invocation& invocation) {
  const Arguments& arguments = invocation.arguments;
  const std::string text = invocation.read_task().to_ilasp(invocation.job);
  if (!arguments.output.empty()) replace_file(arguments.output, text);
  if (arguments.json) {
    invocation.output.write("{\"task\":" + present::to_json(text) + "}\n");
  } else if (arguments.output.empty()) {
    invocation.output.write(text);
  }
  return ExitCode::success;
}

}  // namespace surmise::cli
