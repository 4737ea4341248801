#include "api/results.hpp"

#include <algorithm>

#include "task/prolog_background.hpp"

namespace surmise::api {

std::string example_id(const task::Task& task, std::size_t example) {
  const syntax::Symbols& symbols = *task.symbols;
  const syntax::Symbol id = task.examples[example].id;
  if (symbols.kind(id) == syntax::SymbolKind::string) return std::string(symbols.string_of(id));
  return task::to_string(task, id);
}

Coverage to_coverage(const task::Task& task, const evaluate::Assessment& assessment) {
  Coverage coverage{.total = task.examples.size(), .penalty = assessment.penalty};
  if (task.labels) {
    coverage.total = task.labels->size();
    for (const std::size_t label : assessment.wrong_labels)
      coverage.uncovered.push_back((*task.labels)[label].id);
    return coverage;
  }
  coverage.uncovered.reserve(assessment.uncovered.size());
  for (const std::size_t example : assessment.uncovered)
    coverage.uncovered.push_back(example_id(task, example));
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
