// Gives each hard example, or each of its atoms, a penalty, and runs a Scheduler of its own on that task.
#include "learn/driver/relaxation.hpp"

#include <algorithm>

#include "learn/compile/compile.hpp"

namespace surmise::learn::driver {

task::Task relaxed(task::Task task, Score step, const Tuning& tuning, ClosedExamples closed) {
  const Score atom_penalty = tuning.relaxed_atom_penalty * step;
  for (task::Example& example : task.examples) {
    if (example.penalty != task::hard) continue;
    // Atoms are charged one by one where an example has many: if it is closed, or is the task's only one.
    const bool has_many =
        task.examples.size() == 1 || (!example.closed.empty() && closed == ClosedExamples::by_atoms);
    if (!example.positive || !has_many) {
      example.penalty = tuning.relaxed_example_penalty * step;
      continue;
    }
    for (task::Observation& seen : example.observations) seen.penalty = std::max(seen.penalty, atom_penalty);
    example.unlisted_penalty = std::max(example.unlisted_penalty, atom_penalty);
  }
  for (task::Ordering& ordering : task.orderings) {
    if (ordering.penalty == task::hard) ordering.penalty = tuning.relaxed_example_penalty * step;
  }
  return task;
}

Relaxation::Relaxation(const compile::Problem& problem, const base::Runtime& runtime)
    : task_(relaxed(problem.task, problem.cost_step, problem.tuning(), ClosedExamples::by_atoms)) {
  if (std::unique_ptr<compile::Problem> copy = compile::compile_task(task_, problem.control, runtime)) {
    search_.emplace(std::move(copy), runtime, nullptr);
  }
}

void Relaxation::catch_up(Work allowed, const std::function<void(const evaluate::Hypothesis&)>& offer) {
  while (search_ && search_->work() < allowed && !search_->plain_is_done() && search_->step()) {
    if (const std::optional<master::UpperBound::Claim> claim = search_->upper().claim()) {
      search_->upper().settle_claim();
      offer(claim->hypothesis);
    }
  }
}

}  // namespace surmise::learn::driver
