#include "cli/destinations.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "cli/system.hpp"

namespace surmise::cli {
namespace {

void refuse_replacing(std::string_view option, const std::string& path, const Arguments& arguments,
                      const Task& task) {
  if (path.empty()) return;
  const auto refuse = [&](const std::string& input) {
    throw InputError({fmt::format("{} '{}' would replace {}; name another file", option, path, input)});
  };
  for (const std::string& file : task.files()) {
    if (same_file(path, file)) refuse("the input '" + file + "'");
  }
  if (std::ranges::count(arguments.inputs, "-") != 0 && is_standard_input(path)) {
    refuse("the file on standard input");
  }
}

}  // namespace

void check_destinations(const Arguments& arguments) {
  const std::string& output = arguments.output;
  const std::string& report = arguments.report;
  if (!output.empty()) check_writable(output);
  if (!report.empty()) check_writable(report);
  if (!output.empty() && !report.empty() && same_file(output, report)) {
    throw InputError({fmt::format("-o '{}' and --report '{}' are the same file", output, report)});
  }
}

void refuse_replacing_inputs(const Arguments& arguments, const Task& task) {
  refuse_replacing("-o", arguments.output, arguments, task);
  refuse_replacing("--report", arguments.report, arguments, task);
}

}  // namespace surmise::cli
