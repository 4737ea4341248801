// Gathers the report's data. The page in report/ draws them; text from the task reaches it only as JSON
// strings, which its scripts never parse as markup.
#include <algorithm>
#include <new>

#include "present/advice.hpp"
#include "present/json.hpp"
#include "present/json_value.hpp"
#include "present/report_page.hpp"
#include "surmise/present.hpp"

namespace surmise::present {
namespace {

constexpr std::size_t most_cases = 100;
/// Of the right rows of a rule, and of its wrong ones.
constexpr std::size_t most_reported_rows = 50;
// Reasons need a full grounding of each context, which the search may never have made.
constexpr double reason_seconds = 1.5;

struct RowSample {
  std::size_t count = 0;
  Json rows = Json::array();

  Json encode() const { return {{"count", count}, {"rows", rows}}; }
};

/// The confusion matrix, and each rule with some of the rows that it gets right and wrong.
Json table_report(const Classification& all) {
  // The default comes after the rules.
  std::vector<RowSample> right(all.rules.size() + 1);
  std::vector<RowSample> wrong(right.size());
  for (std::size_t i = 0; i < all.rows.size(); ++i) {
    const ClassifiedRow& row = all.rows[i];
    if (!row.actual) continue;
    RowSample& sample = (row.actual == row.predicted ? right : wrong)[row.rule.value_or(all.rules.size())];
    if (++sample.count <= most_reported_rows)
      sample.rows.push_back({{"number", i + 1}, {"cells", row.cells}});
  }
  Json rules = Json::array();
  for (std::size_t i = 0; i < right.size(); ++i) {
    rules.push_back({{"text", i < all.rules.size() ? Json(all.rules[i]) : Json()},
                     {"right", right[i].encode()},
                     {"wrong", wrong[i].encode()}});
  }
  return {{"target", all.target},
          {"classes", all.classes},
          {"defaultClass", all.classes[all.default_class]},
          {"columns", all.columns},
          {"confusion", all.confusion()},
          {"rules", std::move(rules)}};
}

Json encode_history(const std::vector<Progress>& history) {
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
void add_reasons(const Task& task, const Result& result, const Job& job, Json& data) {
  const auto add = [&](const CaseDetail& detail) {
    Json& shown = data[detail.is_test       ? "tests"
                       : detail.is_ordering ? "orderings"
                                            : "examples"][detail.index];
    shown["reason"] = encode_reason(detail.reason, false);
    shown["derived"] = detail.derived;
  };
  try {
    task.for_each_detail(program_of(result), most_cases, add, job.with_time_limit(reason_seconds));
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
    data["examples"] = encode_cases(inspection.examples);
    data["tests"] = encode_cases(inspection.tests);
    data["orderings"] = encode_cases(inspection.orderings);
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

}  // namespace

std::string to_html(const Result& result, const std::optional<Task>& task, const ReportOptions& options,
                    const Job& job) {
  Json data = {{"inputs", options.inputs},
               {"version", version()},
               {"result", Json::verbatim(to_json(result, task))},
               {"findings", findings(result)},
               {"history", encode_history(result.history)},
               {"testCount", task ? task->test_count() : 0}};
  if (task && result.coverage) add_details(*task, result, job, data);
  if (task && data.contains("examples") && options.reasons) add_reasons(*task, result, job, data);
  constexpr std::string_view placeholder = "REPORT_DATA";
  std::string page(report_template);
  return page.replace(page.find(placeholder), placeholder.size(), as_script_content(data));
}

}  // namespace surmise::present
