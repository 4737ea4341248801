// Ranks the hypotheses on offer, and derives the status from the best of them and the bound.
#include "learn/driver/incumbent.hpp"

#include <algorithm>
#include <tuple>

#include "evaluate/evaluator.hpp"

namespace surmise::learn::driver {
namespace {

std::optional<Score> score_of(const Hypothesis& hypothesis, const evaluate::Assessment& assessment) {
  if (assessment.hard_failures > 0) return std::nullopt;
  return cost_of(hypothesis) + assessment.penalty;
}

/// Less is better.
std::tuple<bool, std::size_t, std::size_t, Score> rank(const Hypothesis& hypothesis,
                                                       const evaluate::Assessment& assessment) {
  if (const auto score = score_of(hypothesis, assessment)) return {false, 0, 0, *score};
  return {true, assessment.uncovered.size(), assessment.wrong_atoms, cost_of(hypothesis)};
}

}  // namespace

struct Incumbent::State {
  const task::Task& task;
  Options options;
  const base::Budget& budget;
  evaluate::Evaluator evaluator;

  Hypothesis best{};
  std::optional<evaluate::Assessment> assessment{};
  Score lower_bound = 0;
  bool unsatisfiable = false;
};

Incumbent::Incumbent(const task::Task& task, const Options& options, const base::Runtime& runtime)
    : state_(new State{task, options, runtime.budget, evaluate::Evaluator(task, runtime)}) {}

Incumbent::~Incumbent() = default;

std::optional<Score> Incumbent::offer(const Hypothesis& hypothesis) {
  const std::optional<Score>& max_cost = state_->task.bias.max_cost;
  if (max_cost && cost_of(hypothesis) > *max_cost) return std::nullopt;
  return score_of(hypothesis, judge(hypothesis));
}

evaluate::Assessment Incumbent::judge(const Hypothesis& hypothesis) {
  State& state = *state_;
  if (state.assessment && hypothesis == state.best) return *state.assessment;
  evaluate::Assessment assessment =
      state.evaluator.assess(evaluate::parse_hypothesis(state.task, hypothesis, state.budget));
  if (!state.assessment || rank(hypothesis, assessment) < rank(state.best, *state.assessment)) {
    state.best = hypothesis;
    state.assessment = assessment;
    if (state.options.on_better) state.options.on_better(result());
  }
  return assessment;
}

std::optional<Score> Incumbent::best_score() const {
  return state_->assessment ? score_of(state_->best, *state_->assessment) : std::nullopt;
}

Score Incumbent::lower_bound() const {
  return std::min(state_->lower_bound, best_score().value_or(state_->lower_bound));
}

void Incumbent::raise_lower_bound(Score bound) {
  state_->lower_bound = std::max(state_->lower_bound, bound);
}

void Incumbent::prove_unsatisfiable() {
  state_->unsatisfiable = true;
}

void Incumbent::report_progress(Score cost_limit, std::uint64_t rules_tried) {
  if (!state_->options.on_progress) return;
  state_->options.on_progress({cost_limit, rules_tried, best_score(), lower_bound()});
}

bool Incumbent::done() const {
  const std::optional<Score> score = best_score();
  return score ? state_->options.first || state_->lower_bound >= *score : state_->unsatisfiable;
}

Result Incumbent::result() const {
  Status status = state_->unsatisfiable ? Status::unsatisfiable : Status::unknown;
  if (const auto score = best_score())
    status = state_->lower_bound >= *score ? Status::optimal : Status::feasible;
  return {status, state_->best, state_->assessment, lower_bound(), std::nullopt};
}

}  // namespace surmise::learn::driver
