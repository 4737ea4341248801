// One walk over the costs of a task serves to find their divisor and to divide them.
#include "learn/driver/cost_scale.hpp"

#include <numeric>

#include "task/options.hpp"

namespace surmise::learn::driver {
namespace {

/// Visits each number that can be part of a score. `Task` may be const.
template <class Task, class Visit>
void for_each_cost(Task& task, const Visit& visit) {
  auto& bias = task.bias;
  if (bias.cost_model == task::CostModel::inspire) {
    for (const task::Option& option : task::options()) {
      if (option.name.starts_with("cost_"))
        visit(bias.settings.*std::get<int task::Settings::*>(option.field));
    }
  } else {
    for (auto& mode : bias.heads) visit(mode.cost);
    for (auto& mode : bias.bodies) {
      if (mode.max_positive != 0) visit(mode.cost);
      if (mode.max_negative != 0) visit(mode.negative_cost);
    }
  }
  for (auto& rule : bias.listed) visit(rule.cost);
  for (auto& example : task.examples) {
    visit(example.penalty);
    visit(example.unlisted_penalty);
    for (auto& observation : example.observations) visit(observation.penalty);
  }
}

}  // namespace

CostScale::CostScale(const task::Task& task, const Control& control) : original_(task) {
  // What a scoring program charges is not known beforehand.
  if (task.bias.cost_model == task::CostModel::program) return;
  Score divisor = 0;
  for_each_cost(task, [&](Score cost) { divisor = divisor == 1 ? 1 : std::gcd(divisor, cost); });
  if (divisor <= 1 || !control.use(Technique::cost_scaling)) return;

  factor_ = divisor;
  task::Task& divided = divided_.emplace(task);
  for_each_cost(divided, [&](auto& cost) { cost /= factor_; });
  task::Bias& bias = divided.bias;
  if (bias.max_cost) *bias.max_cost /= factor_;
  // This limit is exclusive, so it is rounded up.
  if (bias.rule_cost_limit < infinity) bias.rule_cost_limit = (bias.rule_cost_limit + factor_ - 1) / factor_;
}

evaluate::Hypothesis CostScale::restore(evaluate::Hypothesis hypothesis) const {
  for (evaluate::LearnedRule& rule : hypothesis) rule.cost *= factor_;
  return hypothesis;
}

}  // namespace surmise::learn::driver
