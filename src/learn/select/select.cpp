// Reduces a selection problem and hands it to the search that suits it.
#include "learn/select/select.hpp"

#include <algorithm>
#include <cassert>

#include "learn/select/instance.hpp"
#include "learn/select/merge.hpp"

namespace surmise::learn::select {
namespace {

bool search(Instance instance, BestSelection& best, const base::Runtime& runtime) {
  const Control& control = *instance.control;
  const Tuning& tuning = control.tuning();
  const auto is_settled = [&] {
    instance = reduce(std::move(instance), best.upper(), runtime.budget);
    return instance.impossible || instance.paid >= best.upper();
  };
  if (is_settled()) return true;
  if (is_cover(instance) && control.use(Technique::set_cover)) return solve_cover(instance, best, runtime);

  search_locally(instance, best, tuning.short_local_search, runtime.budget);
  const std::int64_t effort = best.effort;
  if (is_settled() || bound_by_separation(instance, best, runtime) ||
      solve_maxsat(instance, best, tuning.short_maxsat, runtime))
    return true;

  // Most problems fall to the short try above. Only the others are worth a long search for a bound.
  search_locally(instance, best, std::min(tuning.long_local_search, effort / tuning.effort_growth),
                 runtime.budget);
  return is_settled() || (best.effort > 0 && solve_maxsat(instance, best, unbounded, runtime));
}

}  // namespace

std::vector<bool> derived_by(const Instance& instance, std::span<const std::uint32_t> chosen) {
  std::vector<bool> derived(instance.point_count);
  for (const std::uint32_t candidate : chosen) {
    for (const Point point : instance.candidates[candidate].derives) derived[point] = true;
  }
  return derived;
}

std::int64_t score_of(const Instance& instance, const std::vector<std::uint32_t>& chosen) {
  std::int64_t score = instance.paid;
  for (const std::uint32_t candidate : chosen) score += instance.candidates[candidate].cost;
  const std::vector<bool> values = instance.circuit.evaluate(derived_by(instance, chosen));
  for (const Goal& goal : instance.goals)
    score += values[static_cast<std::size_t>(goal.gate)] ? 0 : goal.penalty;
  return score;
}

void BestSelection::offer(const Instance& instance, const std::vector<std::uint32_t>& chosen,
                          std::int64_t score) {
  if (score >= upper()) return;
  assert(score == score_of(instance, chosen));
  best_ = Selection{{}, score};
  for (const std::uint32_t candidate : chosen) best_->chosen.push_back(instance.origins[candidate]);
  std::ranges::sort(best_->chosen);
  if (on_better_) on_better_(*best_);
}

SelectionOutcome best_selection(const SelectionProblem& problem, const Control& control,
                                const base::Runtime& runtime,
                                const std::function<void(const Selection&)>& on_better) {
  if (problem.max_cost < 0 || problem.max_counted < 0) return {std::nullopt, true};
  std::vector<std::uint32_t> affordable;
  for (std::uint32_t i = 0; i < problem.candidates.size(); ++i) {
    if (problem.candidates[i].cost < problem.below) affordable.push_back(i);
  }
  BestSelection best(problem, on_better);
  const bool proved = search(merge(problem, affordable, control, runtime.budget), best, runtime);
  return {best.best(), proved};
}

}  // namespace surmise::learn::select
