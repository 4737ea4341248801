// The three forms of a round, and the rule by which the cap rises.
#include "learn/master/exact_pricing.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

namespace surmise::learn::master {

ExactPricing::ExactPricing(MasterProblem& master, Score first_cap)
    : master_(master),
      problem_(master.context().problem),
      tuning_(problem_.tuning()),
      cap_(first_cap),
      farkas_rows_(tuning_.least_farkas_rows),
      effort_(tuning_.first_effort) {}

Work ExactPricing::step() {
  Work work = 0;
  const bool has_unmet_rows = !master_.restricted().unmet().empty();
  if (awaits_selection_) {
    conclude_by_selection(infinity, work);
  } else if (has_unmet_rows && problem_.control.use(Technique::farkas_pricing)) {
    price_unmet_rows(work);
  } else {
    if (master_.selection_is_due()) master_.select(tuning_.quick_effort, work);
    if (master_.proved()) return work;
    if (!has_unmet_rows && master_.has_duals()) {
      price_by_duals(work);
    } else {
      price_by_gains(work);
    }
  }
  return work;
}

void ExactPricing::price_unmet_rows(Work& work) {
  const CoveringRows& rows = master_.context().rows;
  const RestrictedMaster& restricted = master_.restricted();
  std::vector<RowId> sample = sample_rows(restricted.unmet(), farkas_rows_);
  const pricing::Response response =
      master_.price(master_.request(dominant_duals(rows, sample).rows, -1), cap_, round_work_, work);
  std::erase_if(sample, [&](RowId row) { return !std::ranges::binary_search(restricted.unmet(), row); });
  if (sample.empty()) {
    farkas_rows_ = std::min(farkas_rows_ * 2, tuning_.priced_rows);
    if (restricted.unmet().empty()) master_.select(tuning_.quick_effort, work);
  } else {
    farkas_rows_ = std::max(farkas_rows_ / 2, tuning_.least_farkas_rows);
    certificate_ = {dominant_duals(rows, sample), response.next_cost};
    conclude(response.next_cost);
  }
}

void ExactPricing::price_by_duals(Work& work) {
  problem_.control.use(Technique::dual_pricing);
  Duals duals = master_.solve_duals(work);
  const auto has_negative_reduced_cost = [&](const ColumnPtr& column) {
    return pricing::to_dual(column->cost) < duals.value_of(column->coverage);
  };
  assert(std::ranges::none_of(master_.restricted().columns(), has_negative_reduced_cost));
  const Score gap = pricing::to_dual(master_.allowance()) - duals.total();
  const pricing::Response response =
      master_.price(master_.request(duals.rows, std::max<Score>(gap, -1)), cap_, round_work_, work);
  if (std::ranges::any_of(response.columns, has_negative_reduced_cost)) {
    master_.select(tuning_.quick_effort, work);
    return;
  }
  certificate_ = {std::move(duals), std::min(response.next_cost, master_.allowance() + 1)};
  if (gap < 0) {
    conclude(response.next_cost);
  } else {
    conclude_by_selection(response.next_cost, work);
  }
}

void ExactPricing::price_by_gains(Work& work) {
  std::shared_ptr<const pricing::Objective>& gains = master_.context().gains;
  if (!gains) {
    std::vector<compile::WeightedRow> rows = problem_.conditions.gains;
    for (compile::WeightedRow& row : rows) row.value = pricing::to_dual(row.value);
    gains = std::make_shared<pricing::Objective>(problem_, rows);
  }
  pricing::Request request = master_.request({}, -1);
  request.objective = gains;
  conclude_by_selection(master_.price(std::move(request), cap_, round_work_, work).next_cost, work);
}

/// The columns hold every rule below `next_cost` that a better hypothesis could.
void ExactPricing::conclude_by_selection(Score next_cost, Work& work) {
  const bool is_last = next_cost == infinity;
  awaits_selection_ = false;
  if (master_.select(selection_is_hard_ && !is_last ? tuning_.quick_effort : effort_, work)) {
    conclude(next_cost);
  } else if (!is_last) {
    selection_is_hard_ = true;
    raise_cap(next_cost);
  } else {
    constexpr std::int64_t greatest_effort = std::int64_t{1} << 40;  // its work still fits in 64 bits
    awaits_selection_ = true;
    effort_ = std::min(effort_ * tuning_.effort_growth, greatest_effort);
  }
}

/// Every better hypothesis holds a rule that costs at least `next_cost`.
void ExactPricing::conclude(Score next_cost) {
  master_.require_rule_of(next_cost);
  raise_cap(next_cost);
}

/// Until there is a cover the cap rises a step at a time, so that the cheapest rules come first. After that
/// there is no hurry, and it rises by as much as should make the next round `Tuning::round_growth` times as
/// long.
void ExactPricing::raise_cap(Score next_cost) {
  Score stride = problem_.cost_step;
  if (master_.context().upper.has_cover() && previous_work_ > 0 && previous_cap_ < cap_) {
    const auto step = static_cast<double>(problem_.cost_step);
    const double growth =
        std::log(static_cast<double>(round_work_ + 1) / static_cast<double>(previous_work_)) /
        (static_cast<double>(cap_ - previous_cap_) / step);
    const double steps = std::log(tuning_.round_growth) / std::max(growth, tuning_.least_growth);
    stride *= static_cast<Score>(steps + tuning_.stride_rounding);
    const bool counts_literals = problem_.task.bias.cost_model == task::CostModel::literals;
    if (master_.has_duals() && counts_literals && growth < tuning_.flat_growth) stride = infinity;
  }
  previous_cap_ = cap_;
  previous_work_ = round_work_;
  cap_ = std::max(next_cost, std::min(cap_ + stride, master_.allowance()));
}

}  // namespace surmise::learn::master
