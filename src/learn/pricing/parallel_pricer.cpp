// Makes a Pricer for each lane when it is first needed, and merges their responses.
#include "learn/pricing/parallel_pricer.hpp"

#include <algorithm>

namespace surmise::learn::pricing {

ParallelPricer::ParallelPricer(const Problem& problem, const base::Runtime& runtime)
    : problem_(problem), budget_(runtime.budget), walk_(*problem.grammar, runtime), pricers_(walk_.lanes()) {}

Pricer& ParallelPricer::pricer(std::size_t lane) {
  if (!pricers_[lane]) pricers_[lane] = std::make_unique<Pricer>(problem_, walk_.lane(lane), budget_);
  return *pricers_[lane];
}

Response ParallelPricer::run_in(std::size_t lane, const Request& request) {
  std::atomic<Work> spent = 0;
  Response response = pricer(lane).run(request, spent);
  std::ranges::sort(response.columns, comes_before);
  return response;
}

/// The number of literals after which the subtrees are shared out.
std::size_t ParallelPricer::split_depth(Score cap) const {
  const Score steps = cap / problem_.cost_step;
  if (problem_.task.bias.linked && steps > problem_.tuning().linked_split_cap) return 3;
  return steps > problem_.tuning().deep_split_cap ? 2 : 1;
}

Response ParallelPricer::run(const Request& request, Work expected) {
  if (expected < problem_.tuning().least_parallel_work || pricers_.size() == 1) return run_in(0, request);
  std::vector<Response> parts(pricers_.size());
  std::atomic<Work> spent = 0;
  const auto price = [&](std::size_t lane, space::RefinementOperator& /*refiner*/) {
    parts[lane] = pricer(lane).run(request, spent);
  };
  walk_.run(true, price, split_depth(request.cap));

  Response whole;
  ColumnStore store(problem_.control);
  for (Response& part : parts) {
    for (ColumnPtr& column : part.columns) store.add(std::move(column));
    whole.next_cost = std::min(whole.next_cost, part.next_cost);
    whole.work += part.work;
  }
  whole.columns.assign(store.columns().begin(), store.columns().end());
  std::ranges::sort(whole.columns, comes_before);
  return whole;
}

}  // namespace surmise::learn::pricing
