#include "api/results.hpp"

#include <algorithm>

#include "task/prolog_background.hpp"

namespace surmise::api {

std::string id_text(const task::Task& task, syntax::Symbol id) {
  const syntax::Symbols& symbols = *task.symbols;
  if (symbols.kind(id) == syntax::SymbolKind::string) return std::string(symbols.string_of(id));
  return task::to_string(task, id);
}

std::string example_id(const task::Task& task, std::size_t example) {
  return id_text(task, task.examples[example].id);
}

std::string ordering_id(const task::Task& task, std::size_t ordering) {
  return id_text(task, task.orderings[ordering].id);
}

explain::PairNames names_in(const task::Task& task, const task::Ordering& ordering) {
  return {example_id(task, ordering.left), example_id(task, ordering.right)};
}

std::vector<Rule> to_rules(const evaluate::Hypothesis& hypothesis) {
  std::vector<Rule> rules;
  for (const evaluate::LearnedRule& rule : hypothesis) rules.push_back({rule.text, rule.cost});
  return rules;
}

Coverage to_coverage(const task::Task& task, const evaluate::Assessment& assessment) {
  Coverage coverage{.total = task.examples.size() + task.orderings.size(),
                    .penalty = assessment.penalty - assessment.final_cost,
                    .orderings = task.orderings.size(),
                    .unmet_orderings = assessment.unmet.size()};
  if (task.labels) {
    coverage.total = task.labels->size();
    for (const std::size_t label : assessment.wrong_labels)
      coverage.uncovered.push_back((*task.labels)[label].id);
    return coverage;
  }
  coverage.uncovered.reserve(assessment.uncovered.size());
  for (const std::size_t example : assessment.uncovered)
    coverage.uncovered.push_back(example_id(task, example));
  for (const std::size_t ordering : assessment.unmet)
    coverage.uncovered.push_back(ordering_id(task, ordering));
  return coverage;
}

std::vector<Prediction> to_predictions(const task::Task& task, const std::vector<bool>& valid) {
  std::vector<Prediction> predictions;
  predictions.reserve(valid.size());
  for (std::size_t test = 0; test < valid.size(); ++test)
    predictions.push_back({task.tests[test].id, valid[test]});
  return predictions;
}

std::vector<std::string> to_strings(const task::Task& task, std::span<const syntax::Symbol> atoms,
                                    std::size_t most) {
  std::vector<std::string> texts;
  for (const syntax::Symbol atom : atoms.first(std::min(atoms.size(), most))) {
    texts.push_back(task::to_string(task, atom));
  }
  return texts;
}

Statistics to_statistics(const learn::Statistics& counted) {
  Statistics statistics{.rules_tried = counted.rules_tried, .rules_pruned = counted.rules_pruned};
  for (std::size_t i = 0; i < learn::phase_count; ++i) {
    const auto [seconds, work] = counted.phases[i];
    statistics.phases.push_back({std::string(name_of(static_cast<learn::Phase>(i))), seconds, work});
  }
  for (std::size_t i = 0; i < learn::technique_count; ++i) {
    statistics.techniques.push_back(
        {std::string(name_of(static_cast<learn::Technique>(i))), counted.uses[i]});
  }
  return statistics;
}

}  // namespace surmise::api
