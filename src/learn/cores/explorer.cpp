#include "learn/cores/explorer.hpp"

#include <algorithm>

namespace surmise::learn {
namespace {

constexpr std::size_t most_levels = 8;
constexpr std::size_t batch_size = 16;

constexpr Score dearest_top = 60;
/// About how many times more cores a level has than the one before.
constexpr Work level_growth = 4;

Score stride_of(Guess guess) {
  return !guess.narrow ? 2 : guess.support == 1 ? 5 : 3;
}

}  // namespace

struct Explorer::Trial {
  Core core;
  std::optional<Meaning> meaning;
  std::optional<Footprint> footprint;
  std::optional<std::size_t> lucky_hunt;
  std::array<Work, guesses.size()> hunt_work{};
  std::vector<Climber::State> states;
  bool is_spent = true;  ///< it is of no use to try it again
  Work work = 0;
};

Explorer::Explorer(Workshop& shop, Covering& plain) : shop_(shop), plain_(plain), climber_(shop, plain) {
  has_tops_ = std::ranges::any_of(shop.problem.useful_heads, [&](const space::Head* head) {
    return shop.problem.learned_heads[head->form] < 0;
  });
}

bool Explorer::exhausted() const {
  return levels_.size() == most_levels && std::ranges::all_of(levels_, &Level::exhausted);
}

Work Explorer::step() {
  if (has_tops_ && !shop_.record.has_cover()) {
    if (const Work work = climber_.follow_needs(); work != 0) return work;
    constexpr Work climbing_credit = 500'000;
    if (climbed_ < explored_ + climbing_credit) {
      const bool hooks_wait =
          next_short_core_ != 0 || (hooks_tried_ != climber_.hooks_version() && !short_cores_.empty());
      if (hooks_wait && !climber_.is_laying_hooks()) return try_short_cores();
      if (climber_.can_climb()) return climb();
    }
  }
  Level* idlest = nullptr;
  for (Level& level : levels_) {
    if (!level.exhausted() && (!idlest || level.spent < idlest->spent)) idlest = &level;
  }
  const bool next_is_due =
      !idlest || (!levels_.back().is_new && idlest->spent >= levels_.back().round_work * level_growth);
  if (next_is_due && levels_.size() < most_levels) return open_level();
  const Work work = advance(*idlest);
  explored_ += work;
  // A core of one literal only renames a relation, which is seldom what is missing.
  idlest->spent += idlest == levels_.data() ? work * 4 : work;
  return work;
}

Work Explorer::climb() {
  Work work = 1;
  if (const std::optional<Climber::State> summit = climber_.climb(work); summit && !summit->core.empty()) {
    const Core core = summit->pointers();
    if (const std::optional<Meaning> meaning =
            meaning_of(core, shop_.searcher.prober(0), shop_.runtime.budget, work)) {
      const bool narrow = summit->top.types.size() <= summit->top.head->variables.size() + 1;
      work += cover_with(core, *meaning, {}, summit->top.cost, narrow);
    }
  }
  climbed_ += work;
  return work;
}

Work Explorer::try_short_cores() {
  if (next_short_core_ == 0) hooks_tried_ = climber_.hooks_version();
  std::vector<Trial> trials(std::min(batch_size, short_cores_.size() - next_short_core_));
  shop_.runtime.workers.for_each(trials.size(), [&](std::size_t i, std::size_t lane) {
    const Core& core = short_cores_[next_short_core_ + i];
    Prober& prober = shop_.searcher.prober(lane);
    if (const std::optional<Meaning> meaning =
            meaning_of(core, prober, shop_.runtime.budget, trials[i].work)) {
      trials[i].states = climber_.try_hooks(core, *meaning, true, prober, trials[i].work);
    }
  });
  next_short_core_ = (next_short_core_ + trials.size()) % short_cores_.size();
  Work work = 1;
  for (Trial& trial : trials) {
    work += trial.work;
    for (Climber::State& state : trial.states) climber_.add(std::move(state));
  }
  climbed_ += work;
  return work;
}

Work Explorer::open_level() {
  Work work = 0;
  const Score weight = std::ssize(levels_) + 1;
  std::vector<CoreRule> rules =
      core_rules_by_shape(shop_.problem, shop_.searcher, weight, shop_.record.below(), work);
  Level& level = levels_.emplace_back();
  level.source = std::make_unique<Cores>(shop_.problem, std::move(rules), weight, weight);
  for (std::size_t i = 0; i < guesses.size(); ++i) {
    level.hunts[i] = {learned_surcharge(shop_.problem) + (i == 0 ? 3 : 0), i == 0};
  }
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

std::vector<Core> Explorer::next_cores(Level& level, Work& work) const {
  std::vector<Core> cores;
  const auto take = [&](Core& core) {
    if (is_promising(core)) cores.push_back(std::move(core));
  };
  for (int turn = 0; turn < 256 && cores.size() < batch_size && !level.source->exhausted(); ++turn) {
    for (Core& core : level.source->next(batch_size / 2, shop_.record.below())) take(core);
    work += batch_size * 4;
  }
  while (cores.size() < batch_size && level.next < level.cores.size()) take(level.cores[level.next++]);
  return cores;
}

Work Explorer::advance(Level& level) {
  Work work = 100;
  if (const std::pair state(plain_.pool().rules().size(), shop_.record.below()); state != lure_state_) {
    for (std::size_t i = 0; i < guesses.size(); ++i) lures_[i] = plain_.lure(guesses[i], work);
    lure_state_ = state;
  }
  std::vector<Trial> trials;
  for (Core& core : next_cores(level, work)) trials.push_back({std::move(core)});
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
  workers.for_each(trials.size(), [&](std::size_t i, std::size_t lane) { try_out(trials[i], lane, level); });
  for (Trial& trial : trials) {
    work += trial.work;
    if (trial.footprint && (trial.lucky_hunt || !trial.footprint->points.empty())) {
      const std::size_t hunt = trial.lucky_hunt.value_or(0);
      work += cover_with(trial.core, *trial.meaning, std::move(*trial.footprint), level.hunts[hunt].cap,
                         guesses[hunt].narrow);
    }
    for (Climber::State& state : trial.states) climber_.add(std::move(state));
    for (std::size_t i = 0; i < level.hunts.size(); ++i) {
      level.hunts[i].spent += trial.hunt_work[i] / guesses[i].share;
      work += trial.hunt_work[i];
    }
    if (!trial.is_spent && level.is_new && is_short(level)) short_cores_.push_back(trial.core);
    if (!trial.is_spent) level.survivors.push_back(std::move(trial.core));
  }
  if (level.is_new) level.round_work += work;
  if (level.source->exhausted() && level.next == level.cores.size()) end_round(level);
  return work;
}

void Explorer::end_round(Level& level) const {
  level.cores = std::exchange(level.survivors, {});
  level.next = 0;
  level.is_new = false;
  level.tries_hooks = !is_short(level) &&
                      std::exchange(level.hooks_tried, climber_.hooks_version()) != climber_.hooks_version();
  // Each hunt gets about as much as the others, and as much as it takes to evaluate the cores.
  Work least = std::numeric_limits<Work>::max();
  const auto has_use = [&](std::size_t i) {
    return level.hunts[i].cap < std::min(dearest_top, shop_.record.below()) &&
           (guesses[i].support > 1 || !plain_.pool().unmet().empty());
  };
  for (std::size_t i = 0; i < guesses.size(); ++i) {
    if (has_use(i)) least = std::min(least, level.hunts[i].spent);
  }
  if (least == std::numeric_limits<Work>::max()) level.cores.clear();
  for (std::size_t i = 0; i < guesses.size(); ++i) {
    Hunt& hunt = level.hunts[i];
    hunt.is_on = has_use(i) && hunt.spent <= least + level.round_work / 4;
    if (hunt.is_on) hunt.cap += stride_of(guesses[i]);
  }
}

void Explorer::try_out(Trial& trial, std::size_t lane, const Level& level) {
  if (!trial.meaning) return;
  const Score cost = cost_of(trial.core);
  const Score below = shop_.record.below() == endless ? endless : shop_.record.below() - cost;
  const Vocabulary& vocabulary = trial.meaning->vocabulary;
  trial.footprint = footprint_of(trial.core, vocabulary, below, shop_.searcher.prober(lane), trial.work);
  if (!trial.footprint || !has_tops_) return;
  trial.is_spent = false;
  if (level.tries_hooks && !shop_.record.has_cover()) {
    // The cores of the third level and beyond are many, and most of them are never tried again.
    const bool all = !level.is_new || is_short(level);
    trial.states =
        climber_.try_hooks(trial.core, *trial.meaning, all, shop_.searcher.prober(lane), trial.work);
  }
  for (std::size_t i = 0; i < level.hunts.size() && !trial.lucky_hunt; ++i) {
    if (!level.hunts[i].is_on) continue;
    Pass pass = lures_[i];
    pass.cap = level.hunts[i].cap;
    pass.slack -= as_worth(cost) / 2;  // a top or two have to pay for the core
    pass.below = below;
    pass.vocabulary = &vocabulary;
    pass.learned_only = true;
    pass.any_will_do = true;
    const Harvest harvest = shop_.searcher.run_in(lane, pass);
    if (!harvest.rules.empty()) trial.lucky_hunt = i;
    trial.hunt_work[i] = harvest.work;
  }
}

/// Seeks the best tops for a core that has shown some use.
Work Explorer::cover_with(const Core& core, const Meaning& meaning, Footprint footprint, Score cap,
                          bool narrow) {
  Covering covering(shop_, footing_of(shop_.problem, core, std::move(footprint), meaning.vocabulary));
  Work work = covering.adopt_tops(plain_.pool());
  work += covering.probe_at(cap, narrow);
  return work + covering.polish();
}

}  // namespace surmise::learn
