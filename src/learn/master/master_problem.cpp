// Translates between scores, which include the fixed rules, and the costs that pricing and the duals see.
#include "learn/master/master_problem.hpp"

#include <algorithm>
#include <cassert>

namespace surmise::learn::master {

namespace {

Score unavoidable_penalties(const Problem& problem) {
  const compile::Conditions& conditions = problem.conditions;
  const auto loss_at = [&](compile::Gate gate) { return conditions.losses[static_cast<std::size_t>(gate)]; };
  Score sum = 0;
  for (const compile::Goal& goal : conditions.goals) {
    Score least = goal.gate == compile::Gate::never ? loss_at(goal.gate) : 0;
    if (conditions.circuit.kind(goal.gate) == compile::GateKind::derived) {
      const compile::Gate absence = conditions.absences[conditions.circuit.point(goal.gate)];
      if (absence != compile::Gate::never) least = std::min(loss_at(goal.gate), loss_at(absence));
    }
    if (least != infinity) sum = capped_sum(sum, least);
  }
  return sum != 0 && problem.control.use(Technique::unavoidable_penalties) ? sum : 0;
}

}  // namespace

MasterProblem::MasterProblem(SearchContext& context, FixedRules fixed, Score ceiling)
    : context_(context),
      fixed_(std::move(fixed)),
      ceiling_(ceiling),
      restricted_(context, fixed_),
      least_(fixed_.rules.empty() ? unavoidable_penalties(context.problem) : fixed_.cost()) {
  assert(!fixed_.vocabulary || fixed_.vocabulary->decided);
}

Score MasterProblem::allowance() const {
  const Score most = std::min(below() - 1, context_.problem.task.bias.max_cost.value_or(infinity));
  return std::min(most, infinity - 1) - fixed_.cost();
}

void MasterProblem::require_rule_of(Score cost) {
  dearest_rule_ = std::max(dearest_rule_, cost);
}

void MasterProblem::add(std::span<const ColumnPtr> columns) {
  is_settled_ = !restricted_.add(columns);
  is_selected_ = is_selected_ && is_settled_;
}

Work MasterProblem::adopt_target_rules(const MasterProblem& other) {
  const Problem& problem = context_.problem;
  std::vector<bool> is_learned(problem.task.bias.heads.size());
  for (std::size_t form = 0; form < problem.heads.size(); ++form) {
    is_learned[problem.grammar->head_forms()[form].mode] = problem.learned_heads[form] >= 0;
  }
  std::vector<ColumnPtr> adopted;
  std::size_t items = context_.rows.size();
  for (const ColumnPtr& column : other.restricted_.columns()) {
    if (is_learned[column->rule.head.mode] || column->cost > allowance()) continue;
    adopted.push_back(column);
    items += column->coverage.points.size();
  }
  add(adopted);
  return static_cast<Work>(items) / problem.tuning().work.items_per_unit;
}

bool MasterProblem::has_duals() const {
  const Problem& problem = context_.problem;
  return !problem.conditions.soft && !restricted_.open().empty() &&
         below() < dominant_dual / pricing::dual_unit && problem.control.is_on(Technique::dual_pricing);
}

Duals MasterProblem::solve_duals(Work& work) const {
  assert(restricted_.unmet().empty());
  return master::solve_duals(context_.rows, restricted_.open(), restricted_.columns(), allowance(),
                             context_.problem.cost_step, context_.problem.control, context_.runtime.budget,
                             work);
}

pricing::Request MasterProblem::request(std::span<const compile::WeightedRow> rows,
                                        Score max_reduced_cost) const {
  return {.objective = std::make_shared<pricing::Objective>(context_.problem, rows),
          .max_reduced_cost = max_reduced_cost,
          .below = below() == infinity ? infinity : below() - fixed_.cost(),
          .vocabulary = fixed_.vocabulary};
}

pricing::Response MasterProblem::price(pricing::Request request, Score cap, Work& last_work, Work& work) {
  context_.runtime.budget.check();
  request.cap = std::min(cap, allowance());
  request.most_work = context_.problem.control.work_left();
  // A round takes at least twice as long as the one before, as a rule.
  pricing::Response response = context_.pricer.run(request, last_work * 2);
  context_.problem.control.expect_work(response.work);
  if (response.next_cost > allowance()) response.next_cost = infinity;
  last_work = response.work;
  work += response.work + context_.problem.tuning().work.request;
  add(response.columns);
  return response;
}

bool MasterProblem::select(std::int64_t effort, Work& work) {
  if (!is_selected_) is_selected_ = restricted_.select(below(), effort, work);
  return is_selected_;
}

}  // namespace surmise::learn::master
