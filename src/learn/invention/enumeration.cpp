// A batch of sets is evaluated and priced in parallel. What they found is then followed up in order on the
// calling thread, so the course of the search does not depend on the number of threads.
#include "learn/invention/enumeration.hpp"

#include <algorithm>
#include <limits>
#include <utility>

namespace surmise::learn::invention {

/// One set of definitions in a batch.
struct Enumeration::Trial {
  Definitions definitions;
  std::optional<WellFoundedModel> model;
  std::optional<pricing::Coverage> coverage;
  std::optional<std::size_t> lucky_guess;  ///< the first under which a target rule was found
  std::array<Work, master::guess_count> pricing_work{};
  std::vector<BeamSearch::State> states;
  bool survives = false;  ///< It is worth trying again under a higher cap.
  Work work = 0;
};

Enumeration::Enumeration(const master::MasterProblem& plain, const master::HeuristicPricing& plain_pricing)
    : context_(plain.context()),
      problem_(context_.problem),
      tuning_(problem_.tuning()),
      plain_(plain),
      plain_pricing_(plain_pricing),
      has_target_rules_(std::ranges::any_of(
          problem_.useful_heads,
          [&](const space::Head* head) { return problem_.learned_heads[head->form] < 0; })),
      beam_(plain) {}

bool Enumeration::exhausted() const {
  return levels_.size() == tuning_.levels && std::ranges::all_of(levels_, &Level::exhausted);
}

Work Enumeration::step() {
  if (has_target_rules_ && !context_.upper.has_cover() && problem_.control.is_on(Technique::beam_search)) {
    const Control::Timer timer(problem_.control, Phase::beam_search);
    if (const std::optional<Work> work = step_beam()) {
      problem_.control.use(Technique::beam_search);
      return timer.charge(*work);
    }
  }
  problem_.control.use(Technique::enumeration);
  Level* idlest = nullptr;
  for (Level& level : levels_) {
    if (!level.exhausted() && (!idlest || level.spent < idlest->spent)) idlest = &level;
  }
  const bool next_is_due =
      !idlest ||
      (!levels_.back().is_new && idlest->spent >= levels_.back().first_round_work * tuning_.level_growth);
  if (next_is_due && levels_.size() < tuning_.levels) return open_level();
  const Work work = advance(*idlest);
  level_work_ += work;
  idlest->spent += idlest == levels_.data() ? work * tuning_.renaming_penalty : work;
  return work;
}

/// Returns nothing if the beam search has nothing to do, or has had its share of the time.
std::optional<Work> Enumeration::step_beam() {
  if (const Work work = beam_.follow_unmet_rows(); work != 0) return work;
  if (beam_work_ >= level_work_ + tuning_.beam_credit) return std::nullopt;
  const bool callers_wait =
      next_short_set_ != 0 || (callers_tried_ != beam_.callers_version() && !short_sets_.empty());
  const bool tries_callers = callers_wait && !beam_.is_making_callers();
  if (!tries_callers && !beam_.can_expand()) return std::nullopt;
  const Work work = tries_callers ? try_short_sets() : expand_beam();
  beam_work_ += work;
  return work;
}

Work Enumeration::expand_beam() {
  Work work = 1;
  const std::optional<BeamSearch::State> found = beam_.expand(work);
  if (!found || found->definitions.empty()) return work;
  const Definitions definitions = found->pointers();
  pricing::CoverageTester& tester = context_.pricer.tester(0);
  const std::optional<WellFoundedModel> model =
      well_founded_model(definitions, tester, context_.runtime.budget, work);
  if (!model || !model->vocabulary.decided) return work;
  std::optional<pricing::Coverage> coverage =
      coverage_of(definitions, model->vocabulary, context_.upper.below(), tester, work);
  if (!coverage) return work;
  const bool narrow = found->target.types.size() <= found->target.head->variables.size() + 1;
  return work + cover_with(definitions, *model, std::move(*coverage), found->target.cost, narrow);
}

/// Tries the next batch of the short sets on the beam search's callers.
Work Enumeration::try_short_sets() {
  if (next_short_set_ == 0) callers_tried_ = beam_.callers_version();
  std::vector<Trial> trials(std::min(tuning_.enumeration_batch, short_sets_.size() - next_short_set_));
  context_.runtime.workers.for_each(trials.size(), [&](std::size_t i, std::size_t lane) {
    const Definitions& definitions = short_sets_[next_short_set_ + i];
    pricing::CoverageTester& tester = context_.pricer.tester(lane);
    if (const auto model = well_founded_model(definitions, tester, context_.runtime.budget, trials[i].work)) {
      trials[i].states = beam_.try_callers(definitions, *model, true, tester, trials[i].work);
    }
  });
  next_short_set_ = (next_short_set_ + trials.size()) % short_sets_.size();
  Work work = 1;
  for (Trial& trial : trials) {
    work += trial.work;
    for (BeamSearch::State& state : trial.states) beam_.add(std::move(state));
  }
  return work;
}

Work Enumeration::open_level() {
  Work work = 1;
  const Score shape = std::ssize(levels_) + 1;
  std::vector<StoredRule> rules = definitions_by_shape(context_, shape, context_.upper.below(), work);
  Level& level = levels_.emplace_back();
  level.source =
      std::make_unique<DefinitionSets>(problem_, std::move(rules), shape, shape, context_.runtime.budget);
  for (Attempt& attempt : level.attempts) attempt = {problem_.learned_surcharge, false};
  level.attempts.front().is_on = true;
  return work;
}

/// Definitions that nothing can read gain nothing, and a predicate with two lists of types is two in
/// disguise.
bool Enumeration::is_promising(const Definitions& definitions) const {
  Signatures signatures(problem_);
  return cost_of(definitions) < context_.upper.below() &&
         (has_target_rules_ || !std::ranges::all_of(definitions, &StoredRule::is_plain)) &&
         std::ranges::all_of(definitions, [&](const StoredRule* rule) { return signatures.add(*rule); });
}

std::vector<Definitions> Enumeration::next_sets(Level& level, Work& work) const {
  const std::size_t batch = tuning_.enumeration_batch * tuning_.batch_factor(level_work_);
  std::vector<Definitions> sets;
  const auto take = [&](Definitions& definitions) {
    if (is_promising(definitions)) sets.push_back(std::move(definitions));
  };
  // The source is read half a batch at a time, so that the batch overshoots little.
  const std::size_t stride = (batch + 1) / 2;
  for (std::size_t read = 0;
       read < tuning_.most_skipped_sets && sets.size() < batch && !level.source->exhausted();
       read += stride) {
    for (Definitions& definitions : level.source->next(stride, context_.upper.below())) take(definitions);
    work += tuning_.work.definition_set * static_cast<Work>(stride);
  }
  while (sets.size() < batch && level.next < level.sets.size()) take(level.sets[level.next++]);
  return sets;
}

/// Tries the level's next batch of sets.
Work Enumeration::advance(Level& level) {
  Work work = tuning_.work.table;
  if (const std::pair state(plain_.restricted().columns().size(), context_.upper.below());
      state != requested_for_) {
    for (std::size_t i = 0; i < master::guess_count; ++i)
      requests_[i] = plain_pricing_.request_for(tuning_.guesses[i], work);
    requested_for_ = state;
  }

  std::vector<Trial> trials;
  for (Definitions& definitions : next_sets(level, work)) trials.push_back({std::move(definitions)});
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
  for (Trial& trial : trials) work += follow_up(trial, level);

  if (level.is_new) level.first_round_work += work;
  if (level.source->exhausted() && level.next == level.sets.size()) end_round(level);
  return work;
}

/// Tries a set on the callers, and looks for one target rule that would pay for it.
void Enumeration::try_out(Trial& trial, std::size_t lane, const Level& level) {
  if (!trial.model) return;
  pricing::CoverageTester& tester = context_.pricer.tester(lane);
  const Score cost = cost_of(trial.definitions);
  const Score below = context_.upper.below() == infinity ? infinity : context_.upper.below() - cost;
  trial.coverage = coverage_of(trial.definitions, trial.model->vocabulary, below, tester, trial.work);
  if (!trial.coverage || !has_target_rules_) return;
  trial.survives = true;

  if (level.tries_callers && !context_.upper.has_cover()) {
    // The sets beyond the short levels are many, so in their first round they meet only the likeliest
    // callers.
    trial.states = beam_.try_callers(trial.definitions, *trial.model, !level.is_new || is_short(level),
                                     tester, trial.work);
  }
  for (std::size_t i = 0; i < master::guess_count && !trial.lucky_guess; ++i) {
    if (!level.attempts[i].is_on) continue;
    pricing::Request request = requests_[i];
    request.cap = level.attempts[i].cap;
    request.max_reduced_cost -= pricing::to_dual(cost) / tuning_.paying_rules;
    request.below = below;
    request.vocabulary = &trial.model->vocabulary;
    request.learned_only = true;
    request.first_only = true;
    const pricing::Response response = context_.pricer.run_in(lane, request);
    if (!response.columns.empty()) trial.lucky_guess = i;
    trial.pricing_work[i] = response.work;
  }
}

/// Acts on what `try_out` found, and returns all the work that the trial took.
Work Enumeration::follow_up(Trial& trial, Level& level) {
  Work work = trial.work;
  if (trial.model && trial.coverage && (trial.lucky_guess || !trial.coverage->points.empty())) {
    const std::size_t guess = trial.lucky_guess.value_or(0);
    work += cover_with(trial.definitions, *trial.model, std::move(*trial.coverage), level.attempts[guess].cap,
                       tuning_.guesses[guess].narrow);
  }
  for (BeamSearch::State& state : trial.states) beam_.add(std::move(state));
  for (std::size_t i = 0; i < master::guess_count; ++i) {
    level.attempts[i].spent += trial.pricing_work[i] / tuning_.guesses[i].share;
    work += trial.pricing_work[i];
  }
  if (trial.survives && level.is_new && is_short(level)) short_sets_.push_back(trial.definitions);
  if (trial.survives) level.survivors.push_back(std::move(trial.definitions));
  return work;
}

/// Chooses the guesses of the next round, and raises their caps.
void Enumeration::end_round(Level& level) const {
  level.sets = std::exchange(level.survivors, {});
  level.next = 0;
  level.is_new = false;
  level.tries_callers = !is_short(level) && std::exchange(level.callers_tried, beam_.callers_version()) !=
                                                beam_.callers_version();

  const Score greatest_cap =
      std::min(tuning_.greatest_target_cap * problem_.cost_step, context_.upper.below());
  const auto has_use = [&](std::size_t i) {
    return level.attempts[i].cap < greatest_cap &&
           (tuning_.guesses[i].support > 1 || !plain_.restricted().unmet().empty());
  };
  Work least = std::numeric_limits<Work>::max();
  for (std::size_t i = 0; i < master::guess_count; ++i) {
    if (has_use(i)) least = std::min(least, level.attempts[i].spent);
  }
  if (least == std::numeric_limits<Work>::max()) level.sets.clear();
  // Each round computes the models again, so a guess joins it unless it is ahead by a good part of that work.
  const Work lead = level.first_round_work / tuning_.level_growth;
  for (std::size_t i = 0; i < master::guess_count; ++i) {
    Attempt& attempt = level.attempts[i];
    attempt.is_on = has_use(i) && attempt.spent <= least + lead;
    if (attempt.is_on) attempt.cap += tuning_.guesses[i].target_stride * problem_.cost_step;
  }
}

/// Seeks the best target rules for a set that has shown some use.
Work Enumeration::cover_with(const Definitions& definitions, const WellFoundedModel& model,
                             pricing::Coverage coverage, Score cap, bool narrow) {
  master::MasterProblem master(context_,
                               as_fixed_rules(problem_, definitions, std::move(coverage), model.vocabulary));
  master::HeuristicPricing pricing(master);
  Work work = master.adopt_target_rules(plain_);
  work += pricing.exhaust(cap, narrow);
  return work + pricing.polish();
}

}  // namespace surmise::learn::invention
