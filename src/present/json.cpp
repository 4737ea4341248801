// Results as JSON. The names of the fields are promised to users.
#include "present/json.hpp"

#include <cmath>

#include "present/advice.hpp"
#include "surmise/present.hpp"

namespace surmise::present {
namespace {

Json encode(const Rule& rule) {
  return {{"rule", rule.text}, {"cost", rule.cost}};
}

Json encode(const Prediction& prediction) {
  return {{"id", prediction.id}, {"valid", prediction.valid}};
}

Json encode(const Coverage& coverage) {
  return {{"total", coverage.total}, {"covered", coverage.covered()}, {"uncovered", coverage.uncovered}};
}

Json encode(const Miss& miss) {
  return {{"id", miss.id},
          {"positive", miss.positive},
          {"has_answer_set", miss.has_answer_set},
          {"missing", miss.missing},
          {"extra", miss.extra},
          {"missing_count", miss.missing_count},
          {"extra_count", miss.extra_count},
          {"ordering", miss.ordering.empty() ? Json() : Json(miss.ordering)}};
}

Json encode(const Remedy& remedy) {
  const bool works = remedy.outcome == Remedy::Outcome::works;
  Json settings = Json::object();
  for (const auto& [name, value] : remedy.settings) settings[name] = value;
  return {{"kind", to_string(remedy.kind)},
          {"outcome", to_string(remedy.outcome)},
          {"score", works ? Json(remedy.score) : Json()},
          {"optimal", remedy.optimal},
          {"max_body", remedy.max_body},
          {"max_variables", remedy.max_variables},
          {"max_cost", remedy.max_cost},
          {"settings", settings},
          {"declarations", remedy.declarations},
          {"example", remedy.example.empty() ? Json() : Json(remedy.example)}};
}

Json encode(const Diagnostic& diagnostic) {
  return {{"message", diagnostic.message},
          {"file", diagnostic.file},
          {"line", diagnostic.line},
          {"column", diagnostic.column}};
}

Json encode(const CostTerm& term) {
  return {{"name", term.name}, {"times", term.times}, {"each", term.each}};
}

template <class Value>
Json encode(const std::vector<Value>& values) {
  Json array = Json::array();
  for (const Value& value : values) array.push_back(encode(value));
  return array;
}

double rounded(double seconds) {
  return std::round(seconds * 1e6) / 1e6;
}

Json encode(const Statistics& statistics) {
  Json phases = Json::object();
  for (const auto& [name, seconds, work] : statistics.phases)
    phases[name] = {{"seconds", rounded(seconds)}, {"work", work}};
  Json techniques = Json::object();
  for (const auto& [name, uses] : statistics.techniques) techniques[name] = uses;
  return {{"phases", phases},
          {"techniques", techniques},
          {"rules_tried", statistics.rules_tried},
          {"rules_pruned", statistics.rules_pruned},
          {"peak_memory", statistics.peak_memory}};
}

Json encode_folds(const std::vector<Fold>& folds) {
  Json list = Json::array();
  for (const Fold& fold : folds) {
    list.push_back({{"accuracy", static_cast<double>(fold.covered) / static_cast<double>(fold.examples)},
                    {"examples", fold.examples},
                    {"covered", fold.covered},
                    {"status", to_string(fold.status)},
                    {"limit", fold.limit ? Json(to_string(*fold.limit)) : Json()},
                    {"price", fold.price},
                    {"hypothesis", encode(fold.hypothesis)}});
  }
  return list;
}

Json encode_optimum(const Optimum& optimum) {
  return {{"status", to_string(optimum.status)},
          {"hypothesis", encode(optimum.hypothesis)},
          {"score", optimum.score}};
}

Json encode_queries(const std::vector<Query>& queries) {
  Json list = Json::array();
  for (const Query& query : queries)
    list.push_back({{"id", query.id},
                    {"covered", encode_optimum(query.covered)},
                    {"uncovered", encode_optimum(query.uncovered)}});
  return list;
}

/// Null for a task without orderings.
Json encode_orderings(const Coverage& coverage) {
  if (coverage.orderings == 0) return {};
  return {{"total", coverage.orderings}, {"met", coverage.orderings - coverage.unmet_orderings}};
}

Json encode_diagnosis(const Result& result, const std::optional<Task>& task) {
  if (!result.diagnosis || !task) return {};
  const std::optional<Diagnostic>& endless = result.diagnosis->endless_rule;
  return {{"examples", encode(result.diagnosis->examples)},
          {"wrong_atoms", result.diagnosis->wrong_atoms},
          {"left_out", result.diagnosis->left_out},
          {"hints", advice(result, task->format())},
          {"remedies", encode(result.diagnosis->remedies)},
          {"endless_rule", endless ? encode(*endless) : Json()}};
}

}  // namespace

Json encode_reason(const Reason& reason, bool with_places) {
  Json value = {{"text", reason.text}};
  if (with_places) {
    value["file"] = reason.line != 0 ? Json(reason.file) : Json();
    value["line"] = reason.line != 0 ? Json(reason.line) : Json();
  }
  Json& because = value["because"] = Json::array();
  for (const Reason& inner : reason.because) because.push_back(encode_reason(inner, with_places));
  return value;
}

Json encode_cases(const std::vector<Case>& cases) {
  Json list = Json::array();
  for (const Case& one : cases) {
    list.push_back({{"id", one.id},
                    {"passes", one.passes},
                    {"positive", one.positive},
                    {"has_answer_set", one.has_answer_set},
                    {"context", one.context},
                    {"inclusions", one.inclusions},
                    {"exclusions", one.exclusions},
                    {"missing", one.missing},
                    {"extra", one.extra},
                    {"ordering", one.ordering.empty() ? Json() : Json(one.ordering)}});
  }
  return list;
}

std::string to_json(const std::string& text) {
  return Json(text).dump();
}

std::string to_json(const Rule& rule) {
  return encode(rule).dump();
}

std::string to_json(const AnswerSet& answer) {
  return Json{{"atoms", answer.atoms}, {"costs", answer.costs}}.dump();
}

std::string to_json(const Result& result, const std::optional<Task>& task, bool with_statistics) {
  const std::optional<Coverage>& coverage = result.coverage;
  const Json unchecked = {
      {"total", task ? task->example_count() : 0}, {"covered", 0}, {"uncovered", Json::array()}};
  return Json{{"status", to_string(result.status)},
              {"hypothesis", encode(result.hypothesis)},
              {"cost", result.cost},
              {"penalty", coverage ? Json(coverage->penalty) : Json()},
              {"score", coverage ? Json(result.score()) : Json()},
              {"lower_bound", result.lower_bound},
              {"examples", coverage ? encode(*coverage) : unchecked},
              {"predictions", encode(result.predictions)},
              {"format", task ? Json(to_string(task->format())) : Json()},
              {"limit", result.limit ? Json(to_string(*result.limit)) : Json()},
              {"diagnosis", encode_diagnosis(result, task)},
              {"seconds", rounded(result.seconds)},
              {"statistics", with_statistics ? encode(result.statistics) : Json()},
              {"price", result.price},
              {"legend", result.legend.empty() ? Json() : Json(result.legend)},
              {"folds", encode_folds(result.folds)},
              {"directives", result.directives},
              {"calls_past_limit", result.calls_past_limit},
              {"orderings", encode_orderings(coverage.value_or(Coverage{}))},
              {"final_cost", result.final_cost},
              {"queries", encode_queries(result.queries)},
              {"other_optima", encode(result.other_optima)},
              {"has_all_optima", result.has_all_optima},
              {"stopped_early", result.stopped_early}}
      .dump();
}

std::string to_json(const Evaluation& evaluation, const std::vector<Prediction>& predictions, Format format) {
  return Json{{"penalty", evaluation.coverage.penalty},
              {"examples", encode(evaluation.coverage)},
              {"predictions", encode(predictions)},
              {"true_positives", evaluation.true_positives},
              {"false_positives", evaluation.false_positives},
              {"true_negatives", evaluation.true_negatives},
              {"false_negatives", evaluation.false_negatives},
              {"accuracy", evaluation.accuracy},
              {"precision", evaluation.precision},
              {"recall", evaluation.recall},
              {"f1", evaluation.f1},
              {"format", to_string(format)},
              {"orderings", encode_orderings(evaluation.coverage)}}
      .dump();
}

std::string to_json(const Classification& all) {
  Json rows = Json::array();
  for (const ClassifiedRow& row : all.rows) {
    rows.push_back({{"class", all.classes[row.predicted]},
                    {"actual", row.actual ? Json(all.classes[*row.actual]) : Json()},
                    {"rule", row.rule}});
  }
  const bool has_labels = all.labelled() > 0;
  return Json{
      {"target", all.target},
      {"classes", all.classes},
      {"rules", all.rules},
      {"rows", std::move(rows)},
      {"accuracy",
       has_labels ? Json(static_cast<double>(all.right()) / static_cast<double>(all.labelled())) : Json()},
      {"confusion", has_labels ? Json(all.confusion()) : Json()},
      {"format", to_string(Format::table)}}
      .dump();
}

std::string to_json(const std::vector<Reason>& reasons) {
  Json list = Json::array();
  for (const Reason& reason : reasons) list.push_back(encode_reason(reason, true));
  return Json{{"reasons", list}}.dump();
}

std::string to_json(const RuleExplanation& explanation) {
  return Json{{"rule", explanation.rule},
              {"cost", explanation.cost},
              {"terms", encode(explanation.terms)},
              {"obstacle", explanation.cost ? Json() : Json(explanation.obstacle)}}
      .dump();
}

std::string to_json(const Inspection& inspection) {
  return Json{{"examples", encode_cases(inspection.examples)},
              {"tests", encode_cases(inspection.tests)},
              {"map", inspection.map},
              {"orderings", encode_cases(inspection.orderings)}}
      .dump();
}

std::string to_json(const CaseDetail& detail) {
  return Json{{"is_test", detail.is_test},
              {"index", detail.index},
              {"reason", encode_reason(detail.reason, true)},
              {"derived", detail.derived},
              {"is_ordering", detail.is_ordering}}
      .dump();
}

std::string to_json(const std::vector<Prediction>& predictions) {
  return encode(predictions).dump();
}

std::string to_json(const SolveResult& result, double seconds) {
  return Json{
      {"status", verdict(result)},     {"models", result.models},
      {"exhausted", result.exhausted}, {"limit", result.limit ? Json(to_string(*result.limit)) : Json()},
      {"seconds", rounded(seconds)},   {"optimal", result.optimal_models}}
      .dump();
}

std::string to_json(const Progress& progress) {
  return Json{{"seconds", rounded(progress.seconds)}, {"phase", progress.phase},
              {"cost_limit", progress.cost_limit},    {"rules_tried", progress.rules_tried},
              {"best_score", progress.best_score},    {"lower_bound", progress.lower_bound}}
      .dump();
}

std::string to_json(const Diagnostic& diagnostic) {
  Json value = encode(diagnostic);
  value["line_text"] = diagnostic.line_text;
  return value.dump();
}

}  // namespace surmise::present
