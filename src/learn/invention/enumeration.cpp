#include "learn/invention/enumeration.hpp"

#include <algorithm>

namespace surmise::learn::invention {
namespace {

constexpr std::size_t most_levels = 8;
constexpr std::size_t batch_size = 16;

constexpr Score dearest_top = 60;
/// About how many times more cores a level has than the one before.
constexpr Work level_growth = 4;

Score stride_of(master::Guess guess) {
  return !guess.narrow ? 2 : guess.support == 1 ? 5 : 3;
}

}  // namespace

struct Enumeration::Trial {
  Definitions definitions;
  std::optional<WellFoundedModel> model;
  std::optional<pricing::Coverage> coverage;
  std::optional<std::size_t> lucky_hunt;
  std::array<Work, master::guesses.size()> hunt_work{};
  std::vector<BeamSearch::State> states;
  bool is_spent = true;  ///< it is of no use to try it again
  Work work = 0;
};

Enumeration::Enumeration(master::SearchContext& context, master::Covering& plain)
    : context_(context), plain_(plain), beam_(context, plain) {
  has_tops_ = std::ranges::any_of(context.problem.useful_heads, [&](const space::Head* head) {
    return context.problem.learned_heads[head->form] < 0;
  });
}

bool Enumeration::exhausted() const {
  return levels_.size() == most_levels && std::ranges::all_of(levels_, &Level::exhausted);
}

Work Enumeration::step() {
  if (has_tops_ && !context_.upper.has_cover()) {
    if (const Work work = beam_.follow_needs(); work != 0) return work;
    constexpr Work climbing_credit = 500'000;
    if (climbed_ < explored_ + climbing_credit) {
      const bool hooks_wait =
          next_short_core_ != 0 || (hooks_tried_ != beam_.hooks_version() && !short_cores_.empty());
      if (hooks_wait && !beam_.is_laying_hooks()) return try_short_cores();
      if (beam_.can_climb()) return climb();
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

Work Enumeration::climb() {
  Work work = 1;
  if (const std::optional<BeamSearch::State> summit = beam_.climb(work);
      summit && !summit->definitions.empty()) {
    const Definitions definitions = summit->pointers();
    if (const std::optional<WellFoundedModel> model =
            well_founded_model(definitions, context_.pricer.tester(0), context_.runtime.budget, work)) {
      const bool narrow = summit->top.types.size() <= summit->top.head->variables.size() + 1;
      work += cover_with(definitions, *model, {}, summit->top.cost, narrow);
    }
  }
  climbed_ += work;
  return work;
}

Work Enumeration::try_short_cores() {
  if (next_short_core_ == 0) hooks_tried_ = beam_.hooks_version();
  std::vector<Trial> trials(std::min(batch_size, short_cores_.size() - next_short_core_));
  context_.runtime.workers.for_each(trials.size(), [&](std::size_t i, std::size_t lane) {
    const Definitions& definitions = short_cores_[next_short_core_ + i];
    pricing::CoverageTester& tester = context_.pricer.tester(lane);
    if (const std::optional<WellFoundedModel> model =
            well_founded_model(definitions, tester, context_.runtime.budget, trials[i].work)) {
      trials[i].states = beam_.try_hooks(definitions, *model, true, tester, trials[i].work);
    }
  });
  next_short_core_ = (next_short_core_ + trials.size()) % short_cores_.size();
  Work work = 1;
  for (Trial& trial : trials) {
    work += trial.work;
    for (BeamSearch::State& state : trial.states) beam_.add(std::move(state));
  }
  climbed_ += work;
  return work;
}

Work Enumeration::open_level() {
  Work work = 0;
  const Score weight = std::ssize(levels_) + 1;
  std::vector<StoredRule> rules =
      definitions_by_shape(context_.problem, context_.pricer, weight, context_.upper.below(), work);
  Level& level = levels_.emplace_back();
  level.source = std::make_unique<DefinitionSets>(context_.problem, std::move(rules), weight, weight);
  for (std::size_t i = 0; i < master::guesses.size(); ++i) {
    level.hunts[i] = {pricing::learned_surcharge(context_.problem) + (i == 0 ? 3 : 0), i == 0};
  }
  return work + 1;
}

/// A core that is not read gains nothing, and one predicate with two lists of types is two in disguise.
bool Enumeration::is_promising(const Definitions& definitions) const {
  Signatures signatures(context_.problem);
  return cost_of(definitions) < context_.upper.below() &&
         (has_tops_ ||
          std::ranges::any_of(definitions,
                              [](const StoredRule* rule) { return (rule->reads | rule->denies) != 0; })) &&
         std::ranges::all_of(definitions, [&](const StoredRule* rule) { return signatures.add(*rule); });
}

std::vector<Definitions> Enumeration::next_cores(Level& level, Work& work) const {
  std::vector<Definitions> cores;
  const auto take = [&](Definitions& definitions) {
    if (is_promising(definitions)) cores.push_back(std::move(definitions));
  };
  for (int turn = 0; turn < 256 && cores.size() < batch_size && !level.source->exhausted(); ++turn) {
    for (Definitions& definitions : level.source->next(batch_size / 2, context_.upper.below()))
      take(definitions);
    work += batch_size * 4;
  }
  while (cores.size() < batch_size && level.next < level.cores.size()) take(level.cores[level.next++]);
  return cores;
}

Work Enumeration::advance(Level& level) {
  Work work = 100;
  if (const std::pair state(plain_.pool().rules().size(), context_.upper.below()); state != lure_state_) {
    for (std::size_t i = 0; i < master::guesses.size(); ++i)
      lures_[i] = plain_.lure(master::guesses[i], work);
    lure_state_ = state;
  }
  std::vector<Trial> trials;
  for (Definitions& definitions : next_cores(level, work)) trials.push_back({std::move(definitions)});
  const base::Workers& workers = context_.runtime.workers;
  workers.for_each(trials.size(), [&](std::size_t i, std::size_t lane) {
    trials[i].model = well_founded_model(trials[i].definitions, context_.pricer.tester(lane),
                                         context_.runtime.budget, trials[i].work);
  });
  for (Trial& trial : trials) {
    const bool is_known =
        trial.model && level.is_new && !fingerprints_.insert(trial.model->fingerprint).second;
    if (is_known || (trial.model && !trial.model->vocabulary.decided)) trial.model.reset();
  }
  workers.for_each(trials.size(), [&](std::size_t i, std::size_t lane) { try_out(trials[i], lane, level); });
  for (Trial& trial : trials) {
    work += trial.work;
    if (trial.coverage && (trial.lucky_hunt || !trial.coverage->points.empty())) {
      const std::size_t hunt = trial.lucky_hunt.value_or(0);
      work += cover_with(trial.definitions, *trial.model, std::move(*trial.coverage), level.hunts[hunt].cap,
                         master::guesses[hunt].narrow);
    }
    for (BeamSearch::State& state : trial.states) beam_.add(std::move(state));
    for (std::size_t i = 0; i < level.hunts.size(); ++i) {
      level.hunts[i].spent += trial.hunt_work[i] / master::guesses[i].share;
      work += trial.hunt_work[i];
    }
    if (!trial.is_spent && level.is_new && is_short(level)) short_cores_.push_back(trial.definitions);
    if (!trial.is_spent) level.survivors.push_back(std::move(trial.definitions));
  }
  if (level.is_new) level.round_work += work;
  if (level.source->exhausted() && level.next == level.cores.size()) end_round(level);
  return work;
}

void Enumeration::end_round(Level& level) const {
  level.cores = std::exchange(level.survivors, {});
  level.next = 0;
  level.is_new = false;
  level.tries_hooks =
      !is_short(level) && std::exchange(level.hooks_tried, beam_.hooks_version()) != beam_.hooks_version();
  // Each hunt gets about as much as the others, and as much as it takes to evaluate the cores.
  Work least = std::numeric_limits<Work>::max();
  const auto has_use = [&](std::size_t i) {
    return level.hunts[i].cap < std::min(dearest_top, context_.upper.below()) &&
           (master::guesses[i].support > 1 || !plain_.pool().unmet().empty());
  };
  for (std::size_t i = 0; i < master::guesses.size(); ++i) {
    if (has_use(i)) least = std::min(least, level.hunts[i].spent);
  }
  if (least == std::numeric_limits<Work>::max()) level.cores.clear();
  for (std::size_t i = 0; i < master::guesses.size(); ++i) {
    Hunt& hunt = level.hunts[i];
    hunt.is_on = has_use(i) && hunt.spent <= least + level.round_work / 4;
    if (hunt.is_on) hunt.cap += stride_of(master::guesses[i]);
  }
}

void Enumeration::try_out(Trial& trial, std::size_t lane, const Level& level) {
  if (!trial.model) return;
  const Score cost = cost_of(trial.definitions);
  const Score below = context_.upper.below() == infinity ? infinity : context_.upper.below() - cost;
  const pricing::Vocabulary& vocabulary = trial.model->vocabulary;
  trial.coverage =
      coverage_of(trial.definitions, vocabulary, below, context_.pricer.tester(lane), trial.work);
  if (!trial.coverage || !has_tops_) return;
  trial.is_spent = false;
  if (level.tries_hooks && !context_.upper.has_cover()) {
    // The cores of the third level and beyond are many, and most of them are never tried again.
    const bool all = !level.is_new || is_short(level);
    trial.states =
        beam_.try_hooks(trial.definitions, *trial.model, all, context_.pricer.tester(lane), trial.work);
  }
  for (std::size_t i = 0; i < level.hunts.size() && !trial.lucky_hunt; ++i) {
    if (!level.hunts[i].is_on) continue;
    pricing::Request pass = lures_[i];
    pass.cap = level.hunts[i].cap;
    pass.slack -= pricing::to_dual(cost) / 2;  // a top or two have to pay for the core
    pass.below = below;
    pass.vocabulary = &vocabulary;
    pass.learned_only = true;
    pass.any_will_do = true;
    const pricing::Response harvest = context_.pricer.run_in(lane, pass);
    if (!harvest.rules.empty()) trial.lucky_hunt = i;
    trial.hunt_work[i] = harvest.work;
  }
}

/// Seeks the best tops for a core that has shown some use.
Work Enumeration::cover_with(const Definitions& definitions, const WellFoundedModel& model,
                             pricing::Coverage coverage, Score cap, bool narrow) {
  master::Covering covering(
      context_, as_fixed_rules(context_.problem, definitions, std::move(coverage), model.vocabulary));
  Work work = covering.adopt_tops(plain_.pool());
  work += covering.probe_at(cap, narrow);
  return work + covering.polish();
}

}  // namespace surmise::learn::invention
