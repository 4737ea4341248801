// The algorithm of the Inspire paper: the cheapest hypothesis for one example at a time, judged on all. It
// claims no bound. Each cost limit has a time limit, so this is the one search whose course depends on the
// clock.
#include <algorithm>
#include <numeric>

#include "evaluate/evaluator.hpp"
#include "learn/driver/strategies.hpp"

namespace surmise::learn::driver {
namespace {

const syntax::Program& context_of(const task::Task& task, const task::Example& example) {
  return task.contexts[static_cast<std::size_t>(example.context)];
}

std::vector<std::size_t> by_trace_length(const task::Task& task) {
  std::vector<std::size_t> order(task.examples.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t example) {
    const syntax::Program& trace = context_of(task, task.examples[example]);
    return trace.facts.size() + trace.rules.size();
  });
  return order;
}

/// Makes `example` the only one of `single`, and one that must not fail.
void isolate(const task::Task& task, const task::Example& example, task::Task& single) {
  single.contexts = {context_of(task, example)};
  single.examples = {example};
  single.examples.front().context = {};
  single.examples.front().penalty = task::hard;
}

/// The best cover of the one example at the first cost limit that gives any.
std::optional<Hypothesis> first_cover(const task::Task& task, task::Task& single, const Control& control,
                                      const base::Runtime& runtime) {
  const task::Settings& settings = task.bias.settings;
  for (Score limit = settings.climit_min; limit <= settings.climit_max; ++limit) {
    single.bias.rule_cost_limit = std::min(limit, task.bias.rule_cost_limit);
    const base::Budget step(runtime.budget, settings.step_time_limit);
    Incumbent incumbent(single, {}, control, {step, runtime.workers, runtime.warnings});
    try {
      incumbent.offer({});
      learn_jointly(single, false, incumbent, control, {step, runtime.workers, runtime.warnings});
    } catch (const base::Interrupted& interrupted) {
      if (interrupted.limit() == base::Limit::memory && !incumbent.best_score()) throw;
    }
    runtime.budget.check();
    if (incumbent.best_score()) return incumbent.result().hypothesis;
  }
  return std::nullopt;
}

}  // namespace

void learn_from_single_examples(const task::Task& task, Incumbent& incumbent, const Control& control,
                                const base::Runtime& runtime) {
  task::Task single{.sources = task.sources,
                    .symbols = task.symbols,
                    .background = task.background,
                    .bias = task.bias,
                    .prolog = task.prolog};
  evaluate::Evaluator evaluator(task, runtime);
  std::size_t fewest_uncovered = incumbent.judge({}).uncovered.size();
  for (const std::size_t example : by_trace_length(task)) {
    if (fewest_uncovered == 0 || incumbent.done()) return;
    isolate(task, task.examples[example], single);
    const std::optional<Hypothesis> cover = first_cover(task, single, control, runtime);
    if (!cover) continue;
    // The paper goes by the number of examples alone, and keeps the earlier of two that tie.
    const evaluate::Assessment assessment =
        evaluator.assess(evaluate::parse_hypothesis(task, *cover, runtime.budget));
    if (assessment.uncovered.size() >= fewest_uncovered) continue;
    fewest_uncovered = assessment.uncovered.size();
    incumbent.offer(*cover);
  }
}

}  // namespace surmise::learn::driver
