// Raising stops at once if the examples cannot hold even when any head atoms may be chosen freely. Each
// answer set under a hypothesis is one under those choices too, since a learned rule has at least the guards
// of its head. So no number of variables would help. Nor would it if a wanted atom has a twin that is ruled
// out.
#include "learn/driver/more_variables.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <new>
#include <tuple>
#include <utility>

#include "evaluate/evaluator.hpp"
#include "learn/driver/twin_examples.hpp"
#include "task/modes.hpp"
#include "task/pattern.hpp"

namespace surmise::learn::driver {
namespace {

bool some_heads_would_cover(const task::Task& task, const base::Runtime& runtime) {
  Hypothesis choices;
  for (const task::Mode& head : task.bias.heads) {
    choices.push_back({fmt::format(
        "{{ {} : {} }}.", task::print_pattern(*task.symbols, head.pattern, task::slot_variables(head)),
        fmt::join(task::slot_domains(*task.symbols, task.bias, head), ", "))});
  }
  const syntax::Program program = evaluate::parse_hypothesis(task, choices, runtime.budget);
  return evaluate::Evaluator(task, runtime).assess(program).hard_failures == 0;
}

bool has_cover(const Result& result) {
  return result.assessment && result.assessment->hard_failures == 0;
}

/// A cover comes closest. The others are ranked as the incumbent ranks them.
bool comes_closer(const Result& one, const Result& other) {
  if (!one.assessment || !other.assessment || has_cover(one)) return one.assessment.has_value();
  const auto rank = [](const evaluate::Assessment& assessment, const Hypothesis& hypothesis) {
    return std::tuple(assessment.uncovered.size(), assessment.wrong_atoms, evaluate::cost_of(hypothesis));
  };
  return rank(*one.assessment, one.hypothesis) < rank(*other.assessment, other.hypothesis);
}

void add_statistics(Statistics& sum, const Statistics& more) {
  for (std::size_t i = 0; i < phase_count; ++i) {
    sum.phases[i].seconds += more.phases[i].seconds;
    sum.phases[i].work += more.phases[i].work;
  }
  for (std::size_t i = 0; i < technique_count; ++i) sum.uses[i] += more.uses[i];
  sum.rules_tried += more.rules_tried;
  sum.rules_pruned += more.rules_pruned;
}

}  // namespace

Result learn_with_enough_variables(const task::Task& task, const Options& options,
                                   const base::Runtime& runtime) {
  const int highest = task.bias.raise_variables_to.value_or(0);
  if (highest <= task.bias.max_variables) return learn(task, options, runtime);

  // Until there is a cover, a bound may not last, so the caller hears of none.
  Result best;
  Options each = options;
  each.on_better = [&](Result found) {
    if (!has_cover(found)) found.lower_bound = 0;
    if (options.on_better && comes_closer(found, best)) options.on_better(found);
  };
  if (options.on_progress) {
    each.on_progress = [&](Progress progress) {
      if (!progress.best_score) progress.lower_bound = 0;
      progress.rules_tried += best.statistics.rules_tried;
      options.on_progress(progress);
    };
  }
  best = learn(task, each, runtime);
  int proved = task.bias.max_variables - 1;
  try {
    const Control control(options.switches, options.tuning);
    if (best.status == Status::unsatisfiable &&
        (!some_heads_would_cover(task, runtime) || has_twin_examples(task, control, runtime))) {
      add_statistics(best.statistics, control.statistics());
      return best;
    }
    for (std::optional<task::Task> wider; best.status == Status::unsatisfiable && ++proved < highest;) {
      if (!wider) wider = task;
      wider->bias.max_variables = proved + 1;
      Result next = learn(*wider, each, runtime);
      add_statistics(next.statistics, best.statistics);
      next.faults += best.faults;
      if (!comes_closer(next, best))
        std::tie(next.hypothesis, next.assessment) = std::tie(best.hypothesis, best.assessment);
      best = std::move(next);
    }
  } catch (const base::Interrupted& interrupted) {
    best.status = Status::unknown;
    best.limit = interrupted.limit();
  } catch (const std::bad_alloc&) {
    best.status = Status::unknown;
    best.limit = base::Limit::memory;
  }
  if (best.status != Status::unknown) return best;
  best.lower_bound = 0;
  if (proved >= task.bias.max_variables) {
    runtime.warnings.add(
        {},
        fmt::format("no hypothesis with at most {0} variables in a rule covers the hard examples, and the "
                    "search with more did not end; --set maxvars={0} stops there",
                    proved));
  }
  return best;
}

}  // namespace surmise::learn::driver
