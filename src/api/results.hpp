// The learner's findings as the public values.
#pragma once

#include <string>
#include <vector>

#include "evaluate/hypothesis.hpp"
#include "explain/preference.hpp"
#include "learn/statistics.hpp"
#include "surmise/result.hpp"

namespace surmise::api {

/// An id as users know it.
std::string id_text(const task::Task& task, syntax::Symbol id);
std::string example_id(const task::Task& task, std::size_t example);
std::string ordering_id(const task::Task& task, std::size_t ordering);
explain::PairNames names_in(const task::Task& task, const task::Ordering& ordering);
std::vector<Rule> to_rules(const evaluate::Hypothesis& hypothesis);
Coverage to_coverage(const task::Task& task, const evaluate::Assessment& assessment);
/// `valid` has one verdict for each test.
std::vector<Prediction> to_predictions(const task::Task& task, const std::vector<bool>& valid);

/// The first `most` of them.
std::vector<std::string> to_strings(const task::Task& task, std::span<const syntax::Symbol> atoms,
                                    std::size_t most);

/// The learner's phases and techniques. The caller adds its own phases, and the peak memory.
Statistics to_statistics(const learn::Statistics& counted);

}  // namespace surmise::api
