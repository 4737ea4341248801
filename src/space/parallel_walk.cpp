#include "space/parallel_walk.hpp"

#include "task/scoring.hpp"

namespace surmise::space {

ParallelWalk::ParallelWalk(const Grammar& grammar, const base::Runtime& runtime)
    : grammar_(grammar), runtime_(runtime), refiners_(runtime.workers.threads()) {
  if (grammar.bias().cost_model == task::CostModel::program) {
    scorer_ = std::make_unique<task::Scorer>(grammar.task(), runtime);
  }
}

ParallelWalk::~ParallelWalk() = default;

RefinementOperator& ParallelWalk::lane(std::size_t lane) {
  if (!refiners_[lane])
    refiners_[lane] = std::make_unique<RefinementOperator>(grammar_, scorer_.get(), runtime_.budget);
  return *refiners_[lane];
}

void ParallelWalk::run(bool shared, const std::function<void(std::size_t, RefinementOperator&)>& round,
                       std::size_t depth) {
  if (!shared || lanes() == 1) return round(0, lane(0));
  Sharing sharing{depth};
  runtime_.workers.together(lanes(), [&](std::size_t i) {
    lane(i).share(&sharing, i == 0);
    try {
      round(i, lane(i));
    } catch (...) {
      lane(i).share(nullptr, true);
      throw;
    }
    lane(i).share(nullptr, true);
  });
}

}  // namespace surmise::space
