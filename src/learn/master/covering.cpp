#include "learn/master/covering.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace surmise::learn::master {
namespace {

constexpr std::size_t sample_size = 64;
constexpr Score least_support = 64;
constexpr std::int64_t quick_effort = 200;
/// Stands in for "priceless" where prices are added up.
constexpr Score dear = pricing::to_dual(Score{1} << 30);

}  // namespace

Covering::Covering(SearchContext& context, FixedRules fixed, Score ceiling)
    : context_(context),
      fixed_(std::move(fixed)),
      ceiling_(ceiling),
      pool_(context.problem, context.needs, fixed_),
      bound_(fixed_.cost()) {
  for (std::size_t i = 0; i < probes_.size(); ++i) probes_[i].guess = guesses[i];
}

void Covering::adopt(std::span<const pricing::ColumnPtr> rules) {
  is_settled_ = !pool_.add(rules);
  selected_ = selected_ && is_settled_;
}

Work Covering::adopt_tops(const RestrictedMaster& other) {
  const Problem& problem = context_.problem;
  std::vector<bool> is_learned(problem.task->bias.heads.size());
  for (std::size_t form = 0; form < problem.heads.size(); ++form) {
    is_learned[problem.grammar->head_forms()[form].mode] = problem.learned_heads[form] >= 0;
  }
  std::vector<pricing::ColumnPtr> tops;
  std::size_t size = context_.needs.size();
  for (const pricing::ColumnPtr& rule : other.rules()) {
    if (is_learned[rule->rule.head.mode] || rule->cost > allowance()) continue;
    tops.push_back(rule);
    size += rule->coverage.points.size();
  }
  adopt(tops);
  return static_cast<Work>(size / 4);
}

Score Covering::allowance() const {
  const Score most = std::min(below() - 1, context_.problem.task->bias.max_cost.value_or(infinity));
  return std::min(most, infinity - 1) - fixed_.cost();
}

bool Covering::is_priced() const {
  return !context_.problem.conditions.soft && !pool_.open().empty() && below() < dear / pricing::dual_unit;
}

pricing::Request Covering::pass_for(std::span<const compile::WeightedRow> rows, Score slack) const {
  return {.objective = std::make_shared<pricing::Objective>(context_.problem, rows),
          .slack = slack,
          .below = below() == infinity ? infinity : below() - fixed_.cost(),
          .vocabulary = fixed_.vocabulary};
}

/// A rule is worth at most the penalties of the goals that it can help.
pricing::Request Covering::pass_for_gains() {
  if (!context_.gains) {
    std::vector<compile::WeightedRow> rows = context_.problem.conditions.gains;
    for (compile::WeightedRow& row : rows) row.worth = pricing::to_dual(row.worth);
    context_.gains = std::make_shared<pricing::Objective>(context_.problem, rows);
  }
  pricing::Request pass = pass_for({}, -1);
  pass.objective = context_.gains;
  return pass;
}

/// Where few rules meet many needs, one of them meets a good part of any sample.
pricing::Request Covering::pass_for_support(std::span<const RowId> needs, Score support) const {
  const std::vector<RowId> sample =
      spread(needs, std::min<std::size_t>(sample_size, 8 + 8 * support), needs.size());
  const Score wanted = (std::ssize(sample) + support - 1) / support;
  return pass_for(even_duals(context_.needs, sample, dear).rows, -(wanted - 1) * dear - 1);
}

/// Asks for rules that gain a good part of what can be gained, goals that the best selection meets
/// counting less.
pricing::Request Covering::pass_for_shortfall(Score support) const {
  std::vector<compile::WeightedRow> rows;
  Score total = 0;
  for (const compile::WeightedRow& gain : context_.problem.conditions.gains) {
    const bool is_met = std::ranges::all_of(
        gain.points, [&](Point point) { return std::ranges::binary_search(pool_.selected_points(), point); });
    rows.push_back({gain.points, std::min(pricing::to_dual(gain.worth), dear) / (is_met ? 4 : 1)});
    total = std::min(total + rows.back().worth, pricing::infinite_dual);
  }
  pricing::Request pass = pass_for(rows, -total / (support * 4) - 1);
  pass.profitable = context_.problem.conditions.soft;
  return pass;
}

Duals Covering::dual(Work& work) const {
  const Score enough = pricing::to_dual(allowance()) + pricing::dual_unit / 16;
  return solve_duals(context_.needs, pool_.open(), pool_.rules(), enough, context_.runtime.budget, work);
}

pricing::Response Covering::run(pricing::Request pass, Score cap, Work& expected, Work& work) {
  pass.cap = std::min(cap, allowance());
  pricing::Response harvest = context_.pricer.run(pass, expected * 2);
  if (harvest.beyond > allowance()) harvest.beyond = infinity;
  expected = harvest.work;
  constexpr Work setup_work = 300;
  work += harvest.work + setup_work;
  return harvest;
}

bool Covering::select(std::int64_t effort, Work& work) {
  if (!selected_) selected_ = pool_.select(below(), effort, context_.upper, context_.runtime, work);
  return selected_;
}

bool Covering::can_probe() const {
  // In a linked bias every rule is tidy, so with prices a probe would repeat the proof's pass.
  const bool repeats_proof = pool_.unmet().empty() && is_priced() && context_.problem.task->bias.linked;
  return probes_.back().cap != infinity && !proved() && !repeats_proof;
}

pricing::Request Covering::lure(Guess guess, Work& work) {
  const Score support = guess.support;
  pricing::Request pass;
  if (!pool_.unmet().empty()) {
    pass = pass_for_support(pool_.unmet(), support);
  } else if (is_priced()) {
    pass = pass_for(dual(work).rows, -1);
  } else if (context_.problem.conditions.soft || pool_.open().empty()) {
    pass = pass_for_shortfall(support);
  } else {
    pass = pass_for_support(pool_.open(), support);
  }
  pass.tidy = true;
  pass.narrow = guess.narrow;
  return pass;
}

Work Covering::probe() {
  Probe& last = probes_.back();
  Probe* idlest = &last;
  for (Probe& probe : probes_) {
    const bool has_use = probe.cap != infinity && (probe.guess.support > 1 || !pool_.unmet().empty());
    if (has_use && probe.spent < idlest->spent) idlest = &probe;
  }
  // What a wider search has ruled out need not be tried again.
  idlest->cap = std::max({idlest->cap, last.cap, bound_ - fixed_.cost()});
  const Work work = advance(*idlest);
  if (last.cap == infinity && !(pool_.unmet().empty() && is_priced()) && last.guess.support < least_support) {
    last.guess.support *= 4;
    last.cap = 0;
  }
  return work;
}

Work Covering::probe_at(Score cap, bool narrow) {
  Work work = 0;
  for (Probe& probe : probes_) {
    if (probe.guess.narrow != narrow) continue;
    for (probe.cap = cap; probe.cap == cap;) work += advance(probe);
  }
  return work;
}

Work Covering::polish() {
  constexpr Score margin = 4;
  if (!is_priced() || !pool_.unmet().empty() || pool_.selected().size() < 2) return 0;
  const auto cost = [](const pricing::ColumnPtr& rule) { return rule->cost; };
  Probe probe{{1, true}, cost(std::ranges::max(pool_.selected(), {}, cost)) + margin};
  Work work = 0;
  for (const Score cap = probe.cap; probe.cap == cap;) work += advance(probe);
  return work;
}

Work Covering::advance(Probe& probe) {
  Work work = 0;
  const std::size_t unmet = pool_.unmet().size();
  const bool by_prices = unmet == 0 && is_priced();
  const Score score = below();
  const pricing::Response harvest = run(lure(probe.guess, work), probe.cap, probe.last_work, work);
  adopt(harvest.rules);
  if (!is_settled_ || !context_.upper.has_cover() || fixed_.vocabulary) select(quick_effort, work);
  if (pool_.unmet().size() < unmet) {
    // With fewer needs unmet, a rule that met too few of them may now do.
    for (Probe& other : probes_) other.cap = std::min(other.cap, probe.cap);
  } else if (below() == score && (!by_prices || is_settled_)) {
    probe.cap =
        std::max(harvest.beyond, probe.cap + (probe.guess.narrow && probe.guess.support == 1 ? 2 : 1));
    probe.cap = std::min(probe.cap, infinity);
  }
  probe.spent += work;
  return work;
}

Work Covering::prove() {
  if (awaits_selection_) return conclude_by_selection(*awaits_selection_, 0);
  if (!pool_.unmet().empty()) return prove_by_pivots();
  Work work = 0;
  if (!context_.upper.has_cover() || fixed_.vocabulary) select(quick_effort, work);
  if (proved()) return work;
  return work + (is_priced() ? prove_by_prices() : prove_by_gains());
}

/// Some rule has to meet each need. While one is unmet, it is enough to look for that.
Work Covering::prove_by_pivots() {
  Work work = 0;
  std::vector<RowId> pivots = spread(pool_.unmet(), pivots_);
  const pricing::Response harvest =
      run(pass_for(even_duals(context_.needs, pivots, dear).rows, -1), proof_cap_, proof_work_, work);
  adopt(harvest.rules);
  std::erase_if(pivots, [&](RowId need) { return !std::ranges::binary_search(pool_.unmet(), need); });
  if (pivots.empty()) {
    pivots_ = std::min(pivots_ * 2, sample_size);
    if (pool_.unmet().empty()) select(quick_effort, work);
  } else {
    pivots_ = std::max<std::size_t>(2, pivots_ / 2);
    certificate_ = {even_duals(context_.needs, pivots, dear), harvest.beyond};
    conclude(harvest.beyond);
  }
  return work;
}

Work Covering::prove_by_prices() {
  Work work = 0;
  Duals prices = dual(work);
  const Score slack = std::max<Score>(-1, pricing::to_dual(allowance()) - prices.total());
  const pricing::Response harvest = run(pass_for(prices.rows, slack), proof_cap_, proof_work_, work);
  adopt(harvest.rules);
  const auto is_underpriced = [&](const pricing::ColumnPtr& rule) {
    return pricing::to_dual(rule->cost) < prices.worth_of(rule->coverage);
  };
  if (std::ranges::any_of(harvest.rules, is_underpriced)) {
    select(quick_effort, work);
    return work;
  }
  certificate_ = {std::move(prices), std::min(harvest.beyond, allowance() + 1)};
  if (slack >= 0) return conclude_by_selection(harvest.beyond, work);
  conclude(harvest.beyond);
  return work;
}

Work Covering::prove_by_gains() {
  Work work = 0;
  const pricing::Response harvest = run(pass_for_gains(), proof_cap_, proof_work_, work);
  adopt(harvest.rules);
  return conclude_by_selection(harvest.beyond, work);
}

/// The pool holds every rule below `beyond` that a better hypothesis could.
Work Covering::conclude_by_selection(Score beyond, Work work) {
  awaits_selection_.reset();
  if (select(is_selection_hard_ && beyond != infinity ? quick_effort : effort_, work)) {
    conclude(beyond);
  } else if (beyond != infinity) {
    is_selection_hard_ = true;
    raise_proof_cap(beyond);
  } else {
    awaits_selection_ = beyond;
    effort_ = std::min(effort_ * 4, Work{1} << 40);
  }
  return work;
}

void Covering::conclude(Score beyond) {
  bound_ = std::max(bound_, capped_sum(fixed_.cost(), beyond));
  raise_proof_cap(beyond);
}

/// Each pass repeats the one before. Once there is a cover, and so no hurry, the cap rises in strides
/// that make a pass several times as long as the last.
void Covering::raise_proof_cap(Score beyond) {
  const auto [last_cap, last_work] = std::exchange(last_conclusion_, {proof_cap_, proof_work_});
  Score stride = 1;
  if (context_.upper.has_cover() && last_work > 0 && last_cap < proof_cap_) {
    constexpr double wanted_growth = 10;
    const double growth = std::log(static_cast<double>(proof_work_ + 1) / static_cast<double>(last_work)) /
                          static_cast<double>(proof_cap_ - last_cap);
    stride = static_cast<Score>(std::log(wanted_growth) / std::max(growth, 0.1) + 0.3);
    // Where a cap counts literals, growth this slow means that the prices end nearly every branch.
    if (is_priced() && context_.problem.task->bias.cost_model == task::CostModel::literals && growth < 0.9)
      stride = infinity;
  }
  proof_cap_ = std::max(beyond, std::min(proof_cap_ + stride, allowance()));
}

}  // namespace surmise::learn::master
