#include "learn/search/searcher.hpp"

namespace surmise::learn {

Searcher::Searcher(const Problem& problem, const base::Runtime& runtime)
    : problem_(problem),
      budget_(runtime.budget),
      walkers_(*problem.grammar, runtime),
      sieves_(walkers_.lanes()) {}

Sieve& Searcher::sieve(std::size_t lane) {
  if (!sieves_[lane]) sieves_[lane] = std::make_unique<Sieve>(problem_, walkers_.lane(lane), budget_);
  return *sieves_[lane];
}

std::uint64_t Searcher::rules_tried() const {
  std::uint64_t sum = 0;
  for (const std::unique_ptr<Sieve>& sieve : sieves_) sum += sieve ? sieve->rules_tried() : 0;
  return sum;
}

Harvest Searcher::run_in(std::size_t lane, const Pass& pass) {
  Harvest harvest = sieve(lane).run(pass);
  std::ranges::sort(harvest.rules, comes_before);
  return harvest;
}

Harvest Searcher::run(const Pass& pass, Work expected) {
  constexpr Work worth_sharing = 200'000;
  if (expected < worth_sharing || sieves_.size() == 1) return run_in(0, pass);
  // Every thread walks the top of the tree. It is split deeper when bodies are long, as its first
  // levels are then narrow.
  const std::size_t depth = problem_.task->bias.linked && pass.cap > 5 ? 3 : pass.cap > 8 ? 2 : 1;
  std::vector<Harvest> parts(sieves_.size());
  walkers_.run(
      true, [&](std::size_t lane, space::Walker& /*walker*/) { parts[lane] = sieve(lane).run(pass); }, depth);
  Harvest whole;
  RuleStore store;
  for (Harvest& part : parts) {
    for (Found& rule : part.rules) store.add(std::move(rule));
    whole.beyond = std::min(whole.beyond, part.beyond);
    whole.work += part.work;
  }
  whole.rules.assign(store.rules().begin(), store.rules().end());
  std::ranges::sort(whole.rules, comes_before);
  return whole;
}

}  // namespace surmise::learn
