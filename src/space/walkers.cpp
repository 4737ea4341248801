#include "space/walkers.hpp"

#include "task/scoring.hpp"

namespace surmise::space {

Walkers::Walkers(const Grammar& grammar, const base::Runtime& runtime)
    : grammar_(grammar), runtime_(runtime), walkers_(runtime.workers.threads()) {
  if (grammar.bias().cost_model == task::CostModel::program) {
    scorer_ = std::make_unique<task::Scorer>(grammar.task(), runtime);
  }
}

Walkers::~Walkers() = default;

Walker& Walkers::lane(std::size_t lane) {
  if (!walkers_[lane]) walkers_[lane] = std::make_unique<Walker>(grammar_, scorer_.get(), runtime_.budget);
  return *walkers_[lane];
}

void Walkers::run(bool shared, const std::function<void(std::size_t, Walker&)>& round, std::size_t depth) {
  if (!shared || lanes() == 1) return round(0, lane(0));
  Sharing sharing{depth};
  runtime_.workers.together(lanes(), [&](std::size_t i) {
    lane(i).share(&sharing, i == 0);
    round(i, lane(i));
    lane(i).share(nullptr, true);
  });
}

}  // namespace surmise::space
