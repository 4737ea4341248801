// Gathers the report's data. The page in report/ draws them; text from the task reaches it only as JSON
// strings, which its scripts never parse as markup.
#include "cli/report.hpp"

#include <algorithm>
#include <cerrno>
#include <new>

#include "cli/advice.hpp"
#include "cli/json.hpp"
#include "cli/json_value.hpp"
#include "cli/report_page.hpp"
#include "cli/tables.hpp"

namespace surmise::cli {
namespace {

constexpr std::size_t most_cases = 100;
// A search that runs out of time is the one most in need of a report, so the report has time of its own.
constexpr double least_seconds = 2;
constexpr double most_seconds = 10;
// Reasons need a full grounding of each context, which the search may never have made.
constexpr double reason_seconds = 1.5;

Job report_job(const Invocation& invocation) {
  JobOptions options = invocation.arguments.job;
  const double left = options.time_limit == 0 ? most_seconds : options.time_limit - invocation.job.seconds();
  options.time_limit = signalled_limit() ? least_seconds : std::clamp(left, least_seconds, most_seconds);
  return Job(options);
}

Json encode(const std::vector<Case>& cases) {
  Json list = Json::array();
  for (const Case& one : cases) {
    list.push_back({{"id", one.id},
                    {"passes", one.passes},
                    {"positive", one.positive},
                    {"hasAnswerSet", one.has_answer_set},
                    {"context", one.context},
                    {"inclusions", one.inclusions},
                    {"exclusions", one.exclusions},
                    {"missing", one.missing},
                    {"extra", one.extra}});
  }
  return list;
}

Json encode(const std::vector<Progress>& history) {
  Json list = Json::array();
  for (const Progress& point : history) {
    list.push_back({{"seconds", point.seconds}, {"score", point.best_score}, {"bound", point.lower_bound}});
  }
  return list;
}

Input program_of(const Result& result) {
  return Input::text(result.program(), "<hypothesis>");
}

/// The covered examples that are no longer covered without the rule.
std::size_t examples_that_need(const Task& task, Result result, std::size_t rule, const Job& job) {
  std::vector<std::string> before = result.coverage.value_or(Coverage{}).uncovered;
  std::ranges::sort(before);
  result.hypothesis.erase(result.hypothesis.begin() + static_cast<std::ptrdiff_t>(rule));
  return std::ranges::count_if(
      task.evaluate(program_of(result), job).coverage.uncovered,
      [&](const std::string& id) { return !std::ranges::binary_search(before, id); });
}

/// The page says of a case that got no reasons where to ask for them.
void add_reasons(const Task& task, const Result& result, JobOptions options, Json& data) {
  const auto add = [&](const CaseDetail& detail) {
    Json& shown = data[detail.is_test ? "tests" : "examples"][detail.index];
    shown["reason"] = Json::verbatim(to_json(detail.reason));
    shown["derived"] = detail.derived;
  };
  options.time_limit = reason_seconds;
  try {
    task.for_each_detail(program_of(result), most_cases, add, Job(options));
  } catch (const LimitError&) {
    // The cases that were reached keep their reasons.
  } catch (const std::bad_alloc&) {
    data["abridged"] = true;
  }
}

void add_details(const Task& task, const Result& result, const Job& job, Json& data) {
  try {
    if (task.format() == Format::table) {
      data["table"] = table_report(task.classify(program_of(result), job));
      return;
    }
    const Inspection inspection = task.inspect(program_of(result), most_cases, job);
    data["examples"] = encode(inspection.examples);
    data["tests"] = encode(inspection.tests);
    data["map"] = inspection.map;
    for (std::size_t rule = 0; rule < result.hypothesis.size(); ++rule) {
      data["needs"].push_back(examples_that_need(task, result, rule, job));
    }
  } catch (const LimitError&) {
    data["abridged"] = true;
  } catch (const std::bad_alloc&) {
    data["abridged"] = true;
  }
}

/// With no `<`, nothing in it can end the script element that holds it, or open a comment there.
std::string as_script_content(const Json& data) {
  std::string text;
  for (const char byte : data.dump()) {
    text += byte == '<' ? std::string_view("\\u003c") : std::string_view(&byte, 1);
  }
  return text;
}

std::string report_page(const Invocation& invocation, const std::optional<Task>& task, const Result& result) {
  Json data = {{"inputs", invocation.arguments.inputs},
               {"version", version()},
               {"result", Json::verbatim(to_json(result, task))},
               {"findings", findings(result)},
               {"history", encode(result.history)},
               {"testCount", task ? task->test_count() : 0}};
  if (task && result.coverage) add_details(*task, result, report_job(invocation), data);
  if (task && data.contains("examples") && !signalled_limit())
    add_reasons(*task, result, invocation.arguments.job, data);
  constexpr std::string_view placeholder = "REPORT_DATA";
  std::string page(report_template);
  return page.replace(page.find(placeholder), placeholder.size(), as_script_content(data));
}

}  // namespace

void save_report(const Invocation& invocation, const std::optional<Task>& task, const Result& result) {
  const std::string& path = invocation.arguments.report;
  // Until a task is read to its end, any file may be one that it includes. A page is never such a file.
  if (!task && holds_other_text(path, report_template.substr(0, report_template.find('\n')))) {
    invocation.terminal.warning({"'" + path + "' is left as it is, since the unread task may include it"});
    return;
  }
  try {
    replace_file(path, report_page(invocation, task, result));
  } catch (const std::bad_alloc&) {
    throw WriteError("'" + path + "'", ENOMEM);
  }
}

}  // namespace surmise::cli
