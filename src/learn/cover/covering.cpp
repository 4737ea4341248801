#include "learn/cover/covering.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace surmise::learn {
namespace {

constexpr std::size_t sample_size = 64;
constexpr Score least_support = 64;
constexpr std::int64_t quick_effort = 200;
/// Stands in for "priceless" where prices are added up.
constexpr Score dear = as_worth(Score{1} << 30);

}  // namespace

Covering::Covering(Workshop& shop, Footing footing, Score ceiling)
    : shop_(shop),
      footing_(std::move(footing)),
      ceiling_(ceiling),
      pool_(shop.problem, shop.needs, footing_),
      bound_(footing_.cost()) {
  for (std::size_t i = 0; i < probes_.size(); ++i) probes_[i].guess = guesses[i];
}

void Covering::adopt(std::span<const Found> rules) {
  is_settled_ = !pool_.add(rules);
  selected_ = selected_ && is_settled_;
}

Work Covering::adopt_tops(const Pool& other) {
  const Problem& problem = shop_.problem;
  std::vector<bool> is_learned(problem.task->bias.heads.size());
  for (std::size_t form = 0; form < problem.heads.size(); ++form) {
    is_learned[problem.grammar->head_forms()[form].mode] = problem.learned_heads[form] >= 0;
  }
  std::vector<Found> tops;
  std::size_t size = shop_.needs.size();
  for (const Found& rule : other.rules()) {
    if (is_learned[rule->rule.head.mode] || rule->cost > allowance()) continue;
    tops.push_back(rule);
    size += rule->footprint.points.size();
  }
  adopt(tops);
  return static_cast<Work>(size / 4);
}

Score Covering::allowance() const {
  const Score most = std::min(below() - 1, shop_.problem.task->bias.max_cost.value_or(endless));
  return std::min(most, endless - 1) - footing_.cost();
}

bool Covering::is_priced() const {
  return !shop_.problem.conditions.soft && !pool_.open().empty() && below() < dear / worth_unit;
}

Pass Covering::pass_for(std::span<const Stake> stakes, Score slack) const {
  return {.focus = std::make_shared<Focus>(shop_.problem, stakes),
          .slack = slack,
          .below = below() == endless ? endless : below() - footing_.cost(),
          .vocabulary = footing_.vocabulary};
}

/// A rule is worth at most the penalties of the goals that it can help.
Pass Covering::pass_for_gains() {
  if (!shop_.gains) {
    std::vector<Stake> stakes = shop_.problem.conditions.gains;
    for (Stake& stake : stakes) stake.worth = as_worth(stake.worth);
    shop_.gains = std::make_shared<Focus>(shop_.problem, stakes);
  }
  Pass pass = pass_for({}, -1);
  pass.focus = shop_.gains;
  return pass;
}

/// Where few rules meet many needs, one of them meets a good part of any sample.
Pass Covering::pass_for_support(std::span<const Need> needs, Score support) const {
  const std::vector<Need> sample =
      spread(needs, std::min<std::size_t>(sample_size, 8 + 8 * support), needs.size());
  const Score wanted = (std::ssize(sample) + support - 1) / support;
  return pass_for(even_prices(shop_.needs, sample, dear).stakes, -(wanted - 1) * dear - 1);
}

/// Asks for rules that gain a good part of what can be gained, goals that the best selection meets
/// counting less.
Pass Covering::pass_for_shortfall(Score support) const {
  std::vector<Stake> stakes;
  Score total = 0;
  for (const Stake& gain : shop_.problem.conditions.gains) {
    const bool is_met = std::ranges::all_of(
        gain.points, [&](Point point) { return std::ranges::binary_search(pool_.selected_points(), point); });
    stakes.push_back({gain.points, std::min(as_worth(gain.worth), dear) / (is_met ? 4 : 1)});
    total = std::min(total + stakes.back().worth, priceless);
  }
  Pass pass = pass_for(stakes, -total / (support * 4) - 1);
  pass.profitable = shop_.problem.conditions.soft;
  return pass;
}

Prices Covering::dual(Work& work) const {
  const Score enough = as_worth(allowance()) + worth_unit / 16;
  return dual_prices(shop_.needs, pool_.open(), pool_.rules(), enough, shop_.runtime.budget, work);
}

Harvest Covering::run(Pass pass, Score cap, Work& expected, Work& work) {
  pass.cap = std::min(cap, allowance());
  Harvest harvest = shop_.searcher.run(pass, expected * 2);
  if (harvest.beyond > allowance()) harvest.beyond = endless;
  expected = harvest.work;
  constexpr Work setup_work = 300;
  work += harvest.work + setup_work;
  return harvest;
}

bool Covering::select(std::int64_t effort, Work& work) {
  if (!selected_) selected_ = pool_.select(below(), effort, shop_.record, shop_.runtime, work);
  return selected_;
}

bool Covering::can_probe() const {
  // In a linked bias every rule is tidy, so with prices a probe would repeat the proof's pass.
  const bool repeats_proof = pool_.unmet().empty() && is_priced() && shop_.problem.task->bias.linked;
  return probes_.back().cap != endless && !proved() && !repeats_proof;
}

Pass Covering::lure(Guess guess, Work& work) {
  const Score support = guess.support;
  Pass pass;
  if (!pool_.unmet().empty()) {
    pass = pass_for_support(pool_.unmet(), support);
  } else if (is_priced()) {
    pass = pass_for(dual(work).stakes, -1);
  } else if (shop_.problem.conditions.soft || pool_.open().empty()) {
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
    const bool has_use = probe.cap != endless && (probe.guess.support > 1 || !pool_.unmet().empty());
    if (has_use && probe.spent < idlest->spent) idlest = &probe;
  }
  // What a wider search has ruled out need not be tried again.
  idlest->cap = std::max({idlest->cap, last.cap, bound_ - footing_.cost()});
  const Work work = advance(*idlest);
  if (last.cap == endless && !(pool_.unmet().empty() && is_priced()) && last.guess.support < least_support) {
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
  const auto cost = [](const Found& rule) { return rule->cost; };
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
  const Harvest harvest = run(lure(probe.guess, work), probe.cap, probe.last_work, work);
  adopt(harvest.rules);
  if (!is_settled_ || !shop_.record.has_cover() || footing_.vocabulary) select(quick_effort, work);
  if (pool_.unmet().size() < unmet) {
    // With fewer needs unmet, a rule that met too few of them may now do.
    for (Probe& other : probes_) other.cap = std::min(other.cap, probe.cap);
  } else if (below() == score && (!by_prices || is_settled_)) {
    probe.cap =
        std::max(harvest.beyond, probe.cap + (probe.guess.narrow && probe.guess.support == 1 ? 2 : 1));
    probe.cap = std::min(probe.cap, endless);
  }
  probe.spent += work;
  return work;
}

Work Covering::prove() {
  if (awaits_selection_) return conclude_by_selection(*awaits_selection_, 0);
  if (!pool_.unmet().empty()) return prove_by_pivots();
  Work work = 0;
  if (!shop_.record.has_cover() || footing_.vocabulary) select(quick_effort, work);
  if (proved()) return work;
  return work + (is_priced() ? prove_by_prices() : prove_by_gains());
}

/// Some rule has to meet each need. While one is unmet, it is enough to look for that.
Work Covering::prove_by_pivots() {
  Work work = 0;
  std::vector<Need> pivots = spread(pool_.unmet(), pivots_);
  const Harvest harvest =
      run(pass_for(even_prices(shop_.needs, pivots, dear).stakes, -1), proof_cap_, proof_work_, work);
  adopt(harvest.rules);
  std::erase_if(pivots, [&](Need need) { return !std::ranges::binary_search(pool_.unmet(), need); });
  if (pivots.empty()) {
    pivots_ = std::min(pivots_ * 2, sample_size);
    if (pool_.unmet().empty()) select(quick_effort, work);
  } else {
    pivots_ = std::max<std::size_t>(2, pivots_ / 2);
    certificate_ = {even_prices(shop_.needs, pivots, dear), harvest.beyond};
    conclude(harvest.beyond);
  }
  return work;
}

Work Covering::prove_by_prices() {
  Work work = 0;
  Prices prices = dual(work);
  const Score slack = std::max<Score>(-1, as_worth(allowance()) - prices.total());
  const Harvest harvest = run(pass_for(prices.stakes, slack), proof_cap_, proof_work_, work);
  adopt(harvest.rules);
  const auto is_underpriced = [&](const Found& rule) {
    return as_worth(rule->cost) < prices.worth_of(rule->footprint);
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
  const Harvest harvest = run(pass_for_gains(), proof_cap_, proof_work_, work);
  adopt(harvest.rules);
  return conclude_by_selection(harvest.beyond, work);
}

/// The pool holds every rule below `beyond` that a better hypothesis could.
Work Covering::conclude_by_selection(Score beyond, Work work) {
  awaits_selection_.reset();
  if (select(is_selection_hard_ && beyond != endless ? quick_effort : effort_, work)) {
    conclude(beyond);
  } else if (beyond != endless) {
    is_selection_hard_ = true;
    raise_proof_cap(beyond);
  } else {
    awaits_selection_ = beyond;
    effort_ = std::min(effort_ * 4, Work{1} << 40);
  }
  return work;
}

void Covering::conclude(Score beyond) {
  bound_ = std::max(bound_, capped_sum(footing_.cost(), beyond));
  raise_proof_cap(beyond);
}

/// Each pass repeats the one before. Once there is a cover, and so no hurry, the cap rises in strides
/// that make a pass several times as long as the last.
void Covering::raise_proof_cap(Score beyond) {
  const auto [last_cap, last_work] = std::exchange(last_conclusion_, {proof_cap_, proof_work_});
  Score stride = 1;
  if (shop_.record.has_cover() && last_work > 0 && last_cap < proof_cap_) {
    constexpr double wanted_growth = 10;
    const double growth = std::log(static_cast<double>(proof_work_ + 1) / static_cast<double>(last_work)) /
                          static_cast<double>(proof_cap_ - last_cap);
    stride = static_cast<Score>(std::log(wanted_growth) / std::max(growth, 0.1) + 0.3);
    // Where a cap counts literals, growth this slow means that the prices end nearly every branch.
    if (is_priced() && shop_.problem.task->bias.cost_model == task::CostModel::literals && growth < 0.9)
      stride = endless;
  }
  proof_cap_ = std::max(beyond, std::min(proof_cap_ + stride, allowance()));
}

}  // namespace surmise::learn
