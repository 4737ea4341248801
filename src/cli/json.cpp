#include "cli/json.hpp"

#include <cmath>
#include <nlohmann/json.hpp>

#include "cli/advice.hpp"

namespace surmise::cli {
namespace {

using Json = nlohmann::ordered_json;

std::string dump(const Json& value) {
  return value.dump(-1, ' ', false, Json::error_handler_t::replace);
}

template <class Value>
Json or_null(const std::optional<Value>& value) {
  return value ? Json(*value) : Json();
}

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
          {"extra_count", miss.extra_count}};
}

Json encode(const Remedy& remedy) {
  const bool works = remedy.outcome == Remedy::Outcome::works;
  Json settings = Json::object();
  for (const auto& [name, value] : remedy.settings) settings[name] = value;
  return {{"kind", to_string(remedy.kind)},
          {"outcome", to_string(remedy.outcome)},
          {"score", works ? Json(remedy.score) : Json()},
          {"optimal", remedy.optimal},
          {"max_body", or_null(remedy.max_body)},
          {"max_variables", or_null(remedy.max_variables)},
          {"max_cost", or_null(remedy.max_cost)},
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

Json encode(const Reason& reason);

template <class Value>
Json encode(const std::vector<Value>& values) {
  Json array = Json::array();
  for (const Value& value : values) array.push_back(encode(value));
  return array;
}

Json encode(const Reason& reason) {
  const bool has_place = reason.line != 0;
  return {{"text", reason.text},
          {"file", has_place ? Json(reason.file) : Json()},
          {"line", has_place ? Json(reason.line) : Json()},
          {"because", encode(reason.because)}};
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

std::string to_json(const std::string& text) {
  return dump(text);
}

std::string to_json(const Rule& rule) {
  return dump(encode(rule));
}

std::string to_json(const AnswerSet& answer) {
  return dump({{"atoms", answer.atoms}, {"costs", answer.costs}});
}

std::string to_json(const Result& result, const std::optional<Task>& task, bool with_statistics) {
  const std::optional<Coverage>& coverage = result.coverage;
  const Json unchecked = {
      {"total", task ? task->example_count() : 0}, {"covered", 0}, {"uncovered", Json::array()}};
  return dump({{"status", to_string(result.status)},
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
               {"statistics", with_statistics ? encode(result.statistics) : Json()}});
}

std::string to_json(const Evaluation& evaluation, const std::vector<Prediction>& predictions, Format format) {
  return dump({{"penalty", evaluation.coverage.penalty},
               {"examples", encode(evaluation.coverage)},
               {"predictions", encode(predictions)},
               {"true_positives", evaluation.true_positives},
               {"false_positives", evaluation.false_positives},
               {"true_negatives", or_null(evaluation.true_negatives)},
               {"false_negatives", evaluation.false_negatives},
               {"accuracy", or_null(evaluation.accuracy)},
               {"precision", or_null(evaluation.precision)},
               {"recall", or_null(evaluation.recall)},
               {"f1", or_null(evaluation.f1)},
               {"format", to_string(format)}});
}

std::string to_json(const std::vector<Reason>& reasons) {
  return dump({{"reasons", encode(reasons)}});
}

std::string to_json(const RuleExplanation& explanation) {
  return dump({{"rule", explanation.rule},
               {"cost", or_null(explanation.cost)},
               {"terms", encode(explanation.terms)},
               {"obstacle", explanation.cost ? Json() : Json(explanation.obstacle)}});
}

}  // namespace surmise::cli
