#include "learn/cores/explorer.hpp"

#include <algorithm>

namespace surmise::learn {
namespace {

constexpr std::size_t most_levels = 8;
constexpr std::size_t batch_size = 16;
constexpr Score cap_stride = 2;
/// About how many times more cores a level has than the one before.
constexpr Work level_growth = 4;

}  // namespace

struct Explorer::Trial {
  Core core;
  std::optional<Meaning> meaning;
  std::optional<Footprint> footprint;
  bool has_top = false;
  bool is_spent = true;  ///< no higher cap would bring a top
  Work work = 0;
};

Explorer::Explorer(Workshop& shop, Covering& plain) : shop_(shop), plain_(plain) {
  has_tops_ = std::ranges::any_of(shop.problem.useful_heads, [&](const space::Head* head) {
    return shop.problem.learned_heads[head->form] < 0;
  });
}

bool Explorer::exhausted() const {
  return levels_.size() == most_levels && std::ranges::all_of(levels_, &Level::exhausted);
}

Work Explorer::step() {
  Level* idlest = nullptr;
  for (Level& level : levels_) {
    if (!level.exhausted() && (!idlest || level.spent < idlest->spent)) idlest = &level;
  }
  const bool next_is_due =
      !idlest || (!levels_.back().is_new && idlest->spent >= levels_.back().round_work * level_growth);
  if (next_is_due && levels_.size() < most_levels) return open_level();
  const Work work = advance(*idlest);
  idlest->spent += work;
  return work;
}

Work Explorer::open_level() {
  Work work = 0;
  const Score weight = std::ssize(levels_) + 1;
  std::vector<CoreRule> rules = core_rules_by_shape(shop_.problem, shop_.searcher, weight, work);
  Level& level = levels_.emplace_back();
  level.source = std::make_unique<Cores>(shop_.problem, std::move(rules), weight, weight);
  level.cap = learned_surcharge(shop_.problem) + cap_stride;
  return work + 1;
}

/// A core that is not read gains nothing, and one predicate with two lists of types is two in disguise.
bool Explorer::is_promising(const Core& core) const {
  Signatures signatures(shop_.problem);
  return cost_of(core) < shop_.record.below() &&
         (has_tops_ || std::ranges::any_of(
                           core, [](const CoreRule* rule) { return (rule->reads | rule->denies) != 0; })) &&
         std::ranges::all_of(core, [&](const CoreRule* rule) { return signatures.add(*rule); });
}

std::vector<Core> Explorer::next_cores(Level& level) const {
  std::vector<Core> cores;
  const auto take = [&](Core& core) {
    if (is_promising(core)) cores.push_back(std::move(core));
  };
  for (int turn = 0; turn < 256 && cores.size() < batch_size && !level.source->exhausted(); ++turn) {
    for (Core& core : level.source->next(batch_size / 2)) take(core);
  }
  while (cores.size() < batch_size && level.next < level.cores.size()) take(level.cores[level.next++]);
  return cores;
}

Work Explorer::advance(Level& level) {
  Work work = 100;
  if (const std::pair state(plain_.pool().rules().size(), shop_.record.below()); state != lure_state_) {
    lure_ = plain_.lure(work);
    lure_state_ = state;
  }
  std::vector<Trial> trials;
  for (Core& core : next_cores(level)) trials.push_back({std::move(core)});
  const base::Workers& workers = shop_.runtime.workers;
  workers.for_each(trials.size(), [&](std::size_t i, std::size_t lane) {
    trials[i].meaning =
        meaning_of(trials[i].core, shop_.searcher.prober(lane), shop_.runtime.budget, trials[i].work);
  });
  for (Trial& trial : trials) {
    const bool is_known =
        trial.meaning && level.is_new && !fingerprints_.insert(trial.meaning->fingerprint).second;
    if (is_known || (trial.meaning && !trial.meaning->vocabulary.decided)) trial.meaning.reset();
  }
  workers.for_each(trials.size(),
                   [&](std::size_t i, std::size_t lane) { try_out(trials[i], lane, level.cap); });
  for (Trial& trial : trials) {
    work += trial.work + follow(trial, level.cap);
    if (!trial.is_spent) level.survivors.push_back(std::move(trial.core));
  }
  if (level.is_new) level.round_work += work;
  if (level.source->exhausted() && level.next == level.cores.size()) {
    level.cores = std::exchange(level.survivors, {});
    level.next = 0;
    level.cap += cap_stride;
    level.is_new = false;
  }
  return work;
}

void Explorer::try_out(Trial& trial, std::size_t lane, Score cap) {
  if (!trial.meaning) return;
  const Score cost = cost_of(trial.core);
  const Score below = shop_.record.below();
  Pass pass = lure_;
  pass.below = below == endless ? endless : below - cost;
  pass.vocabulary = &trial.meaning->vocabulary;
  trial.footprint =
      footprint_of(trial.core, *pass.vocabulary, pass.below, shop_.searcher.prober(lane), trial.work);
  if (!trial.footprint || !has_tops_) return;
  pass.cap = cap;
  pass.slack -= as_worth(cost) / 2;  // a top or two have to pay for the core
  pass.learned_only = true;
  pass.any_will_do = true;
  const Harvest harvest = shop_.searcher.run_in(lane, pass);
  trial.has_top = !harvest.rules.empty();
  trial.is_spent = cap >= pass.below || (!trial.has_top && harvest.beyond == endless);
  trial.work += harvest.work;
}

/// Seeks the best tops for a core that has shown some use.
Work Explorer::follow(Trial& trial, Score cap) {
  if (!trial.meaning || !trial.footprint || (!trial.has_top && trial.footprint->points.empty())) return 0;
  Covering covering(
      shop_, footing_of(shop_.problem, trial.core, std::move(*trial.footprint), trial.meaning->vocabulary));
  Work work = covering.adopt_tops(plain_.pool());
  covering.probe_from(cap);
  while (covering.can_probe() && covering.probe_cap() <= cap) work += covering.probe();
  return work;
}

}  // namespace surmise::learn
