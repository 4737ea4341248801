// The three forms of a round, and the rule by which the cap rises.
#include "learn/master/exact_pricing.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <numeric>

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
      problem_.control.use(Technique::dual_pricing);
      Duals duals = master_.solve_duals(work);
      if (const std::optional<Score> below = price_by_duals(duals, master_.allowance(), work))
        certificate_ = {std::move(duals), *below};
    } else if (const std::optional<Duals> duals = has_unmet_rows ? std::nullopt : capped_duals(work)) {
      price_by_duals(*duals, master_.below() - 1, work);
    } else {
      price_by_gains(work);
    }
  }
  return work;
}

pricing::Response ExactPricing::price(pricing::Request request, Work& work) {
  const Score level = std::min(cap_, master_.last_cap());
  pricing::Response response = master_.price(std::move(request), cap_, round_work_, work);
  forecast_.record(level, round_work_);
  return response;
}

void ExactPricing::price_unmet_rows(Work& work) {
  const CoveringRows& rows = master_.context().rows;
  const RestrictedMaster& restricted = master_.restricted();
  std::vector<RowId> sample = sample_rows(restricted.unmet(), farkas_rows_);
  const pricing::Response response = price(master_.request(dominant_duals(rows, sample).rows, -1), work);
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

/// Returns nothing if such duals are not to be had, or would leave too wide a gap.
std::optional<Duals> ExactPricing::capped_duals(Work& work) {
  if (!problem_.conditions.soft || !master_.fixed().rules.empty() ||
      master_.below() >= dominant_dual / pricing::dual_unit ||
      !problem_.control.is_on(Technique::capped_duals)) {
    return std::nullopt;
  }
  if (!all_rows_) all_rows_.emplace(problem_.conditions, CoveringRows::Kind::hard_and_soft);
  std::vector<RowId> rows(all_rows_->size());
  std::iota(rows.begin(), rows.end(), 0);
  Duals duals = solve_duals(*all_rows_, rows, master_.restricted().columns(), master_.below() - 1,
                            problem_.cost_step, problem_.control, master_.context().runtime.budget, work);
  const Score least = master_.below() - 1 - tuning_.widest_soft_gap * problem_.cost_step;
  if (duals.rows.empty() || duals.total() < std::max<Score>(least, 0) * pricing::dual_unit)
    return std::nullopt;
  problem_.control.use(Technique::capped_duals);
  return duals;
}

/// The duals bound a better hypothesis, whose cost or score is at most `most`. Returns the cost below which
/// no rule has a negative reduced cost, or nothing if the round has found one that has.
std::optional<Score> ExactPricing::price_by_duals(const Duals& duals, Score most, Work& work) {
  const auto has_negative_reduced_cost = [&](const ColumnPtr& column) {
    return pricing::to_dual(column->cost) < duals.value_of(column->coverage);
  };
  assert(std::ranges::none_of(master_.restricted().columns(), has_negative_reduced_cost));
  const Score gap = pricing::to_dual(most) - duals.total();
  const pricing::Response response = price(master_.request(duals.rows, std::max<Score>(gap, -1)), work);
  if (std::ranges::any_of(response.columns, has_negative_reduced_cost)) {
    master_.select(tuning_.quick_effort, work);
    return std::nullopt;
  }
  const Score certified = std::min(response.next_cost, master_.allowance() + 1);
  if (gap < 0) {
    conclude(response.next_cost);
  } else {
    conclude_by_selection(response.next_cost, work);
  }
  return certified;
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
  conclude_by_selection(price(std::move(request), work).next_cost, work);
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
    const bool is_telling = round_work_ >= tuning_.least_lifting_work;
    const bool is_flat = growth < tuning_.flat_growth && (is_telling || master_.has_duals());
    // The last round is needed anyway, so the one just before it is skipped.
    const bool is_near_end = is_telling && cap_ + 2 * stride >= master_.last_cap();
    if (counts_literals && (is_flat || is_near_end)) stride = infinity;
  }
  previous_cap_ = cap_;
  previous_work_ = round_work_;
  cap_ = std::max(next_cost, std::min(cap_ + stride, master_.allowance()));
}

}  // namespace surmise::learn::master
