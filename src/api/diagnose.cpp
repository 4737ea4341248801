// Gathers the limits of the bias, the predicates that it leaves out, and the first examples that fail.
#include "api/diagnose.hpp"

#include <algorithm>
#include <new>

#include "api/results.hpp"
#include "explain/exclusions.hpp"
#include "explain/glossary.hpp"
#include "explain/samples.hpp"

namespace surmise::api {
namespace {

constexpr std::size_t most_examples = 5;
constexpr std::size_t most_atoms = 10;

std::vector<std::size_t> first_hard_failures(const task::Task& task, const evaluate::Assessment& assessment) {
  std::vector<std::size_t> chosen;
  for (const std::size_t example : assessment.uncovered) {
    if (task.examples[example].penalty == task::hard && chosen.size() < most_examples)
      chosen.push_back(example);
  }
  return chosen;
}

void add_examples(const task::Task& task, const evaluate::Hypothesis& hypothesis,
                  std::span<const std::size_t> examples, const base::Runtime& runtime, Diagnosis& diagnosis) {
  const syntax::Symbols& symbols = *task.symbols;
  const syntax::Program program = evaluate::parse_hypothesis(task, hypothesis, runtime.budget);
  const std::vector<evaluate::Outcome> outcomes = explain::outcomes_of(task, examples, program, runtime);
  for (std::size_t i = 0; i < examples.size(); ++i) {
    const evaluate::Outcome& outcome = outcomes[i];
    diagnosis.examples.push_back(
        {.id = example_id(task, examples[i]),
         .positive = task.examples[examples[i]].positive,
         .has_answer_set = outcome.has_answer_set,
         .missing = to_strings(task, outcome.missing, most_atoms),
         .extra = explain::as_written(task, task.examples[examples[i]], outcome.extra, most_atoms),
         .missing_count = outcome.missing.size(),
         .extra_count = outcome.extra.size()});
  }
  for (std::size_t i = 0; i < examples.size(); ++i) {
    const auto guard =
        explain::failing_guard(task, task.examples[examples[i]], outcomes[i].missing, program, runtime);
    if (guard) diagnosis.examples[i].failing_guard = symbols.to_string(*guard);
  }
}

void add_orderings(const task::Task& task, std::span<const std::size_t> unmet, Diagnosis& diagnosis) {
  for (const std::size_t index : unmet) {
    const task::Ordering& ordering = task.orderings[index];
    if (ordering.penalty != task::hard || diagnosis.examples.size() == most_examples) continue;
    diagnosis.examples.push_back(
        {.id = ordering_id(task, index), .ordering = explain::describe(ordering, names_in(task, ordering))});
  }
}

}  // namespace

Diagnosis diagnose(const task::Task& task, const learn::driver::Result& found, const base::Runtime& runtime) {
  const task::Bias& bias = task.bias;
  Diagnosis diagnosis{.max_variables = bias.max_variables, .max_cost = bias.max_cost};
  if (found.status == learn::driver::Status::unsatisfiable)
    diagnosis.max_variables = std::max(bias.max_variables, bias.raise_variables_to.value_or(0));
  if (bias.max_body != task::unlimited) diagnosis.max_body = bias.max_body;
  const auto is_own = [](const task::Mode& mode) { return mode.invented == 0; };
  diagnosis.has_head_modes = std::ranges::any_of(bias.heads, is_own);
  diagnosis.has_body_modes = std::ranges::any_of(bias.bodies, is_own);
  diagnosis.has_only_weak_modes =
      bias.has_literals(task::Part::weak_body) && !bias.has_literals(task::Part::body);
  if (!found.assessment) return diagnosis;
  diagnosis.wrong_atoms = found.assessment->wrong_atoms;
  for (const task::Example& example : task.examples) diagnosis.observed_atoms += example.observations.size();
  try {
    diagnosis.left_out = explain::Glossary(task, runtime.budget).left_out();
    add_examples(task, found.hypothesis, first_hard_failures(task, *found.assessment), runtime, diagnosis);
    add_orderings(task, found.assessment->unmet, diagnosis);
  } catch (const base::Interrupted&) {
    // The result is worth more than its diagnosis.
  } catch (const std::bad_alloc&) {
    // The same holds when it is the system that refuses memory.
  }
  return diagnosis;
}

}  // namespace surmise::api
