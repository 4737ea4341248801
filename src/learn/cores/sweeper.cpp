#include "learn/cores/sweeper.hpp"

#include <algorithm>

namespace surmise::learn {

/// More than all the rules of a small space cost together, and less than an unmet need is priced at.
constexpr Score any_score = Score{1} << 28;

struct Sweeper::Trial {
  Core core;
  Footprint footprint;
  Fate fate = Fate::refuted;
  Work work = 0;
};

Sweeper::Sweeper(Workshop& shop, const Covering& plain, Judge judge)
    : shop_(shop),
      plain_(plain),
      judge_(std::move(judge)),
      readers_(least_reader_costs(shop.problem, shop.searcher)),
      lanes_(shop.runtime.workers.threads()) {
  bound_ = std::min({readers_.top, std::ranges::min(readers_.by_head_form), learned_surcharge(shop.problem)});
}

Score Sweeper::bound() const {
  return unjudged_.empty() ? bound_ : std::min(bound_, unjudged_.begin()->first);
}

bool Sweeper::judgement_is_due() const {
  constexpr Score patience = 4;
  if (unjudged_.empty()) return false;
  const Score cost = unjudged_.begin()->first;
  const bool bars_proof = bound_ >= plain_.bound() && plain_.proved();
  return cost < shop_.record.below() && (bars_proof || cost + patience < bound_);
}

Work Sweeper::start_round() {
  const Problem& problem = shop_.problem;
  // Each round repeats the one before, so cheap ones are skipped, and so is the last but one.
  constexpr Work cheap_round = 20'000;
  const Score last = plain_.bound() - 1;
  target_ = std::min(last, bound_ + (round_work_ < cheap_round || bound_ + 1 == last ? 1 : 0));
  round_work_ = 0;

  prices_.reset();
  if (plain_.certificate() && plain_.certificate()->below > target_) {
    prices_ = plain_.certificate()->prices;
    focus_ = std::make_shared<Focus>(problem, prices_->stakes);
  }
  const Score most = std::min(target_, problem.task->bias.max_cost.value_or(endless));
  std::vector<Score> limits(problem.heads.size(), most);
  bool needs_top = true;
  for (std::uint32_t form = 0; form < limits.size(); ++form) {
    if (problem.learned_heads[form] < 0) continue;
    if (is_observed(problem, form) || problem.has_negatives) {
      needs_top = false;
    } else {
      limits[form] -= readers_.by_head_form[form];
    }
  }
  Work work = 1;
  std::vector<CoreRule> rules = core_rules_by_cost(problem, shop_.searcher, limits, work);
  Score most_weight = most - (needs_top ? readers_.top : 0);
  // Under a limit on a rule's cost there may be so few that one round can take every core.
  constexpr std::size_t few_rules = 16;
  const auto is_complete = [&](Score limit) {
    return limit < -endless / 2 || limit >= problem.task->bias.rule_cost_limit;
  };
  if (plain_.bound() == endless && prices_ && plain_.certificate()->below == endless &&
      !problem.conditions.soft && rules.size() <= few_rules && std::ranges::all_of(limits, is_complete)) {
    target_ = most_weight = any_score;
  }
  cores_ = std::make_unique<Cores>(problem, std::move(rules), 0, most_weight);
  return work;
}

Work Sweeper::step() {
  if (judgement_is_due()) {
    judge_(unjudged_.extract(unjudged_.begin()).mapped());
    return static_cast<Work>(shop_.problem.conditions.point_count * 100);
  }
  Work work = cores_ ? 0 : start_round();
  target_ = std::min(target_, shop_.record.below() - 1);
  const std::size_t batch_size = shop_.problem.guards.empty() || readers_.top == endless ? 32 : 512;
  std::vector<Trial> trials;
  for (Core& core : cores_->next(batch_size, target_ + 1)) trials.push_back({std::move(core)});
  shop_.runtime.workers.for_each(
      trials.size(), [&](std::size_t i, std::size_t lane) { trials[i].fate = screen(trials[i], lane); });
  for (Trial& trial : trials) {
    if (trial.fate == Fate::open && !is_stuck_) work += settle(trial);
    is_stuck_ = is_stuck_ || trial.fate == Fate::unknown;
    work += trial.work;
  }
  round_work_ += work + static_cast<Work>(batch_size);
  if (cores_->exhausted() && !is_stuck_) {
    bound_ = target_ == any_score ? endless : std::max(bound_, target_ + 1);
    cores_.reset();
  }
  return work + static_cast<Work>(batch_size);
}

/// Whether the core can make a difference with no top that reads it. If it reads nothing learned
/// itself, that is a plain hypothesis.
bool Sweeper::is_self_sufficient(const Core& core) const {
  const Problem& problem = shop_.problem;
  const auto reads = [](const CoreRule* rule) { return (rule->reads | rule->denies) != 0; };
  const auto matters = [&](const CoreRule* rule) { return is_observed(problem, rule->head->form); };
  return std::ranges::any_of(core, reads) && (problem.has_negatives || std::ranges::any_of(core, matters));
}

const Vocabulary& Sweeper::view(const Core& core, std::size_t lane) {
  Lane& own = lanes_[lane];
  if (own.views.empty()) {
    for (const std::size_t arity : learned_arities(shop_.problem)) {
      own.views.push_back(std::make_unique<View>(shop_.searcher.prober(lane), arity, shop_.runtime.budget));
      own.vocabulary.extensions.push_back({own.views.back().get(), own.views.back().get()});
    }
  }
  for (std::size_t predicate = 0; predicate < own.views.size(); ++predicate)
    own.views[predicate]->define(core, predicate);
  own.vocabulary.offered = forms_offered_by(shop_.problem, core);
  return own.vocabulary;
}

Sweeper::Fate Sweeper::screen(Trial& trial, std::size_t lane) {
  const Problem& problem = shop_.problem;
  const Core& core = trial.core;
  const Score room = target_ - cost_of(core);
  const bool alone = is_self_sufficient(core);
  if (room < 0 || (!alone && room < readers_.top)) return Fate::refuted;

  const bool is_viewable = !problem.guards.empty() && std::ranges::none_of(core, [&](const CoreRule* rule) {
    return (rule->reads | rule->denies) != 0 || is_observed(problem, rule->head->form);
  });
  std::optional<Meaning> meaning;
  if (!is_viewable) {
    Prober& prober = shop_.searcher.prober(lane);
    meaning = meaning_of(core, prober, shop_.runtime.budget, trial.work);
    if (!meaning) return Fate::unknown;
    // A negative example is covered by a core that leaves no answer set, whatever that derives.
    if (!meaning->vocabulary.decided && problem.has_negatives) return Fate::open;
    // With no answer set every example fails, which is worse than what the empty hypothesis scores.
    if (!meaning->vocabulary.decided && refutes_itself(problem, core, *meaning)) return Fate::refuted;
    std::optional<Footprint> footprint =
        footprint_of(core, meaning->vocabulary, room + 1, prober, trial.work);
    if (!footprint) return Fate::refuted;
    trial.footprint = std::move(*footprint);
  }
  if (meaning && readers_.top == endless && !shop_.needs.are_met_by(trial.footprint)) return Fate::refuted;
  if (!prices_) return Fate::open;
  const Score slack = as_worth(room) - prices_->total() + prices_->worth_of(trial.footprint);
  if (alone && slack >= 0) return Fate::open;
  if (room < readers_.top) return Fate::refuted;
  return has_underpriced_top(trial, meaning ? meaning->vocabulary : view(core, lane), slack, lane)
             ? Fate::open
             : Fate::refuted;
}

/// The tops that read the core together cost at most `slack` more than their needs are priced at. If
/// that is negative, the best of them has at least its share.
bool Sweeper::has_underpriced_top(Trial& trial, const Vocabulary& vocabulary, Score slack, std::size_t lane) {
  const Score room = target_ - cost_of(trial.core);
  if (slack < 0) slack = readers_.top == 0 ? -1 : std::min<Score>(-1, slack / (room / readers_.top));
  const Harvest harvest = shop_.searcher.run_in(lane, {.focus = focus_,
                                                       .cap = room,
                                                       .slack = slack,
                                                       .below = room + 1,
                                                       .vocabulary = &vocabulary,
                                                       .learned_only = true,
                                                       .any_will_do = true});
  constexpr Work view_work = 100;
  trial.work += harvest.work + view_work;
  return !harvest.rules.empty();
}

Work Sweeper::settle(Trial& trial) {
  const Problem& problem = shop_.problem;
  const Score room = std::min(target_, shop_.record.below() - 1) - cost_of(trial.core);
  if (room < 0) return 0;
  Work work = 0;
  const std::optional<Meaning> meaning =
      meaning_of(trial.core, shop_.searcher.prober(0), shop_.runtime.budget, work);
  if (!meaning) {
    trial.fate = Fate::unknown;
    return work;
  }
  Footing footing = footing_of(problem, trial.core, std::move(trial.footprint), meaning->vocabulary);
  if (!meaning->vocabulary.decided) {
    if (readers_.top != endless) {
      trial.fate = Fate::unknown;
    } else {
      Hypothesis hypothesis = shop_.record.spell(footing.rules);
      std::string text;
      for (const LearnedRule& rule : hypothesis) text += rule.text;
      if (set_aside_.insert(std::move(text)).second) unjudged_.emplace(footing.cost(), std::move(hypothesis));
    }
    return work;
  }
  Covering covering(shop_, std::move(footing), target_ + 1);
  work += covering.adopt_tops(plain_.pool());
  covering.prove_from(room);
  while (!covering.proved()) work += covering.prove();
  return work;
}

}  // namespace surmise::learn
