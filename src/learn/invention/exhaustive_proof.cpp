#include "learn/invention/exhaustive_proof.hpp"

#include <algorithm>

namespace surmise::learn::invention {

/// More than all the rules of a small space cost together, and less than an unmet need is priced at.
constexpr Score any_score = Score{1} << 28;

struct ExhaustiveProof::Trial {
  Definitions definitions;
  pricing::Coverage coverage;
  Fate fate = Fate::refuted;
  Work work = 0;
};

ExhaustiveProof::ExhaustiveProof(master::SearchContext& context, const master::Covering& plain, Judge judge)
    : context_(context),
      plain_(plain),
      judge_(std::move(judge)),
      readers_(least_reader_costs(context.problem, context.pricer)),
      lanes_(context.runtime.workers.threads()) {
  bound_ = std::min(
      {readers_.top, std::ranges::min(readers_.by_head_form), pricing::learned_surcharge(context.problem)});
}

Score ExhaustiveProof::bound() const {
  return unjudged_.empty() ? bound_ : std::min(bound_, unjudged_.begin()->first);
}

bool ExhaustiveProof::judgement_is_due() const {
  constexpr Score patience = 4;
  if (unjudged_.empty()) return false;
  const Score cost = unjudged_.begin()->first;
  const bool bars_proof = bound_ >= plain_.bound() && plain_.proved();
  return cost < context_.upper.below() && (bars_proof || cost + patience < bound_);
}

Work ExhaustiveProof::start_round() {
  const Problem& problem = context_.problem;
  // Each round repeats the one before, so cheap ones are skipped, and so is the last but one.
  constexpr Work cheap_round = 20'000;
  const Score last = plain_.bound() - 1;
  target_ = std::min(last, bound_ + (round_work_ < cheap_round || bound_ + 1 == last ? 1 : 0));
  round_work_ = 0;

  prices_.reset();
  if (plain_.certificate() && plain_.certificate()->below > target_) {
    prices_ = plain_.certificate()->prices;
    objective_ = std::make_shared<pricing::Objective>(problem, prices_->rows);
  }
  const Score most = std::min(target_, problem.task->bias.max_cost.value_or(infinity));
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
  std::vector<StoredRule> rules = definitions_by_cost(problem, context_.pricer, limits, work);
  Score most_weight = most - (needs_top ? readers_.top : 0);
  // Under a limit on a rule's cost there may be so few that one round can take every core.
  constexpr std::size_t few_rules = 16;
  const auto is_complete = [&](Score limit) {
    return limit < -infinity / 2 || limit >= problem.task->bias.rule_cost_limit;
  };
  if (plain_.bound() == infinity && prices_ && plain_.certificate()->below == infinity &&
      !problem.conditions.soft && rules.size() <= few_rules && std::ranges::all_of(limits, is_complete)) {
    target_ = most_weight = any_score;
  }
  cores_ = std::make_unique<DefinitionSets>(problem, std::move(rules), 0, most_weight);
  return work;
}

Work ExhaustiveProof::step() {
  if (judgement_is_due()) {
    judge_(unjudged_.extract(unjudged_.begin()).mapped());
    return static_cast<Work>(context_.problem.conditions.point_count * 100);
  }
  Work work = cores_ ? 0 : start_round();
  target_ = std::min(target_, context_.upper.below() - 1);
  const std::size_t batch_size = context_.problem.guards.empty() || readers_.top == infinity ? 32 : 512;
  std::vector<Trial> trials;
  for (Definitions& definitions : cores_->next(batch_size, target_ + 1))
    trials.push_back({std::move(definitions)});
  context_.runtime.workers.for_each(
      trials.size(), [&](std::size_t i, std::size_t lane) { trials[i].fate = screen(trials[i], lane); });
  for (Trial& trial : trials) {
    if (trial.fate == Fate::open && !is_stuck_) work += settle(trial);
    is_stuck_ = is_stuck_ || trial.fate == Fate::unknown;
    work += trial.work;
  }
  round_work_ += work + static_cast<Work>(batch_size);
  if (cores_->exhausted() && !is_stuck_) {
    bound_ = target_ == any_score ? infinity : std::max(bound_, target_ + 1);
    cores_.reset();
  }
  return work + static_cast<Work>(batch_size);
}

/// Whether the core can make a difference with no top that reads it. If it reads nothing learned
/// itself, that is a plain hypothesis.
bool ExhaustiveProof::is_self_sufficient(const Definitions& definitions) const {
  const Problem& problem = context_.problem;
  const auto reads = [](const StoredRule* rule) { return (rule->reads | rule->denies) != 0; };
  const auto matters = [&](const StoredRule* rule) { return is_observed(problem, rule->head->form); };
  return std::ranges::any_of(definitions, reads) &&
         (problem.has_negatives || std::ranges::any_of(definitions, matters));
}

const pricing::Vocabulary& ExhaustiveProof::view(const Definitions& definitions, std::size_t lane) {
  Lane& own = lanes_[lane];
  if (own.views.empty()) {
    for (const std::size_t arity : learned_arities(context_.problem)) {
      own.views.push_back(
          std::make_unique<LazyRelation>(context_.pricer.tester(lane), arity, context_.runtime.budget));
      own.vocabulary.extensions.push_back({own.views.back().get(), own.views.back().get()});
    }
  }
  for (std::size_t predicate = 0; predicate < own.views.size(); ++predicate)
    own.views[predicate]->define(definitions, predicate);
  own.vocabulary.offered = forms_offered_by(context_.problem, definitions);
  return own.vocabulary;
}

ExhaustiveProof::Fate ExhaustiveProof::screen(Trial& trial, std::size_t lane) {
  const Problem& problem = context_.problem;
  const Definitions& definitions = trial.definitions;
  const Score room = target_ - cost_of(definitions);
  const bool alone = is_self_sufficient(definitions);
  if (room < 0 || (!alone && room < readers_.top)) return Fate::refuted;

  const bool is_viewable =
      !problem.guards.empty() && std::ranges::none_of(definitions, [&](const StoredRule* rule) {
        return (rule->reads | rule->denies) != 0 || is_observed(problem, rule->head->form);
      });
  std::optional<WellFoundedModel> model;
  if (!is_viewable) {
    pricing::CoverageTester& tester = context_.pricer.tester(lane);
    model = well_founded_model(definitions, tester, context_.runtime.budget, trial.work);
    if (!model) return Fate::unknown;
    // A negative example is covered by a core that leaves no answer set, whatever that derives.
    if (!model->vocabulary.decided && problem.has_negatives) return Fate::open;
    // With no answer set every example fails, which is worse than what the empty hypothesis scores.
    if (!model->vocabulary.decided && refutes_itself(problem, definitions, *model)) return Fate::refuted;
    std::optional<pricing::Coverage> coverage =
        coverage_of(definitions, model->vocabulary, room + 1, tester, trial.work);
    if (!coverage) return Fate::refuted;
    trial.coverage = std::move(*coverage);
  }
  if (model && readers_.top == infinity && !context_.needs.are_met_by(trial.coverage)) return Fate::refuted;
  if (!prices_) return Fate::open;
  const Score slack = pricing::to_dual(room) - prices_->total() + prices_->worth_of(trial.coverage);
  if (alone && slack >= 0) return Fate::open;
  if (room < readers_.top) return Fate::refuted;
  return has_underpriced_top(trial, model ? model->vocabulary : view(definitions, lane), slack, lane)
             ? Fate::open
             : Fate::refuted;
}

/// The tops that read the core together cost at most `slack` more than their needs are priced at. If
/// that is negative, the best of them has at least its share.
bool ExhaustiveProof::has_underpriced_top(Trial& trial, const pricing::Vocabulary& vocabulary, Score slack,
                                          std::size_t lane) {
  const Score room = target_ - cost_of(trial.definitions);
  if (slack < 0) slack = readers_.top == 0 ? -1 : std::min<Score>(-1, slack / (room / readers_.top));
  const pricing::Response harvest = context_.pricer.run_in(lane, {.objective = objective_,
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

Work ExhaustiveProof::settle(Trial& trial) {
  const Problem& problem = context_.problem;
  const Score room = std::min(target_, context_.upper.below() - 1) - cost_of(trial.definitions);
  if (room < 0) return 0;
  Work work = 0;
  const std::optional<WellFoundedModel> model =
      well_founded_model(trial.definitions, context_.pricer.tester(0), context_.runtime.budget, work);
  if (!model) {
    trial.fate = Fate::unknown;
    return work;
  }
  master::FixedRules fixed =
      as_fixed_rules(problem, trial.definitions, std::move(trial.coverage), model->vocabulary);
  if (!model->vocabulary.decided) {
    if (readers_.top != infinity) {
      trial.fate = Fate::unknown;
    } else {
      Hypothesis hypothesis = context_.upper.spell(fixed.rules);
      std::string text;
      for (const LearnedRule& rule : hypothesis) text += rule.text;
      if (set_aside_.insert(std::move(text)).second) unjudged_.emplace(fixed.cost(), std::move(hypothesis));
    }
    return work;
  }
  master::Covering covering(context_, std::move(fixed), target_ + 1);
  work += covering.adopt_tops(plain_.pool());
  covering.prove_from(room);
  while (!covering.proved()) work += covering.prove();
  return work;
}

}  // namespace surmise::learn::invention
