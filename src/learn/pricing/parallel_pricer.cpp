#include "learn/pricing/parallel_pricer.hpp"

namespace surmise::learn::pricing {

ParallelPricer::ParallelPricer(const Problem& problem, const base::Runtime& runtime)
    : problem_(problem), budget_(runtime.budget), walk_(*problem.grammar, runtime), pricers_(walk_.lanes()) {}

Pricer& ParallelPricer::pricer(std::size_t lane) {
  if (!pricers_[lane]) pricers_[lane] = std::make_unique<Pricer>(problem_, walk_.lane(lane), budget_);
  return *pricers_[lane];
}

std::uint64_t ParallelPricer::rules_tried() const {
  std::uint64_t sum = 0;
  for (const std::unique_ptr<Pricer>& pricer : pricers_) sum += pricer ? pricer->rules_tried() : 0;
  return sum;
}

Response ParallelPricer::run_in(std::size_t lane, const Request& pass) {
  Response harvest = pricer(lane).run(pass);
  std::ranges::sort(harvest.rules, comes_before);
  return harvest;
}

Response ParallelPricer::run(const Request& pass, Work expected) {
  constexpr Work worth_sharing = 200'000;
  if (expected < worth_sharing || pricers_.size() == 1) return run_in(0, pass);
  // Every thread walks the top of the tree. It is split deeper when bodies are long, as its first
  // levels are then narrow.
  const std::size_t depth = problem_.task->bias.linked && pass.cap > 5 ? 3 : pass.cap > 8 ? 2 : 1;
  std::vector<Response> parts(pricers_.size());
  walk_.run(
      true,
      [&](std::size_t lane, space::RefinementOperator& /*refiner*/) { parts[lane] = pricer(lane).run(pass); },
      depth);
  Response whole;
  ColumnStore store;
  for (Response& part : parts) {
    for (ColumnPtr& rule : part.rules) store.add(std::move(rule));
    whole.beyond = std::min(whole.beyond, part.beyond);
    whole.work += part.work;
  }
  whole.rules.assign(store.rules().begin(), store.rules().end());
  std::ranges::sort(whole.rules, comes_before);
  return whole;
}

}  // namespace surmise::learn::pricing
