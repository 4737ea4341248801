#include "api/folds.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <new>

#include "api/tables.hpp"
#include "evaluate/evaluator.hpp"
#include "learn/driver/learn.hpp"

namespace surmise::api {
namespace {

Fold run_fold(const ReadTask& whole, std::size_t fold, const LearnOptions& options,
              const base::Runtime& runtime) {
  ReadTask task = whole;
  std::vector<task::Example> held_out;
  task.examples.clear();
  for (std::size_t i = 0; i < whole.examples.size(); ++i)
    (i % options.folds == fold ? held_out : task.examples).push_back(whole.examples[i]);
  const double left = runtime.budget.remaining_seconds();
  const double parts = static_cast<double>(options.folds - fold + 1);
  const base::Budget share(runtime.budget, std::isinf(left) ? 0 : std::max(left / parts, 1e-9));
  const base::Runtime within{share, runtime.workers, runtime.warnings};
  const std::optional<double> price = settle_price(task, within);
  const learn::driver::Result found =
      learn::driver::learn(task,
                           {.strategy = static_cast<learn::driver::Strategy>(options.strategy),
                            .first = options.first && !task.is_data,
                            .prove = options.prove},
                           within);
  task.examples = std::move(held_out);
  const evaluate::Assessment assessment =
      evaluate::Evaluator(task, runtime)
          .assess(evaluate::parse_hypothesis(task, found.hypothesis, runtime.budget));
  Fold result{.examples = task.examples.size(),
              .covered = task.examples.size() - assessment.uncovered.size(),
              .status = static_cast<Status>(found.status),
              .price = price};
  for (const evaluate::LearnedRule& rule : found.hypothesis)
    result.hypothesis.push_back({rule.text, rule.cost});
  if (found.limit) result.limit = static_cast<Limit>(*found.limit);
  return result;
}

}  // namespace

std::vector<Fold> cross_validate(const ReadTask& task, const LearnOptions& options,
                                 const base::Runtime& runtime) {
  if (task.format == formats::Format::xhail)
    throw base::InputError(
        {}, "the examples of an XHAIL task share one answer set, so they cannot be split into folds");
  if (options.folds < 2 || options.folds > task.examples.size()) {
    throw base::InputError(
        {}, fmt::format("there must be at least 2 folds, and no more than the task has examples, which is {}",
                        task.examples.size()));
  }
  std::vector<Fold> folds;
  try {
    while (folds.size() < options.folds) folds.push_back(run_fold(task, folds.size(), options, runtime));
    return folds;
  } catch (const base::Interrupted&) {
    // The folds so far are kept, and the search that follows reports the limit.
  } catch (const std::bad_alloc&) {
    // The same holds when it is the system that refuses memory.
  }
  runtime.warnings.add({}, fmt::format("a limit ended the cross-validation after {} of {} folds",
                                       folds.size(), options.folds));
  return folds;
}

}  // namespace surmise::api
