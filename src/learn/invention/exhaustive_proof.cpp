// Sets are screened in parallel, a batch at a time. The open ones are then searched in order on the calling
// thread.
#include "learn/invention/exhaustive_proof.hpp"

#include <algorithm>
#include <cassert>

namespace surmise::learn::invention {
namespace {

/// The target of a `finite_space` round. An unmet row, at `master::dominant_dual`, is worth more than this.
constexpr Score any_score = Score{1} << 28;

}  // namespace

ExhaustiveProof::ExhaustiveProof(const master::MasterProblem& plain,
                                 const master::ExactPricing& plain_pricing, Evaluate evaluate)
    : context_(plain.context()),
      problem_(context_.problem),
      plain_(plain),
      plain_pricing_(plain_pricing),
      evaluate_(std::move(evaluate)),
      readers_(least_reader_costs(context_)),
      screening_(context_, readers_),
      bound_(
          std::min({readers_.target, std::ranges::min(readers_.by_head_form), problem_.learned_surcharge})) {}

Score ExhaustiveProof::bound() const {
  return unevaluated_.empty() ? bound_ : std::min(bound_, unevaluated_.begin()->first);
}

/// A set is evaluated once it is what holds the bound down.
bool ExhaustiveProof::evaluation_is_due() const {
  return !unevaluated_.empty() && unevaluated_.begin()->first < std::min(bound_, context_.upper.below());
}

Work ExhaustiveProof::evaluate_next() {
  // The set leaves the queue only once it has been judged: an interruption must leave the bound at its cost.
  evaluate_(unevaluated_.begin()->second);
  unevaluated_.erase(unevaluated_.begin());
  return static_cast<Work>(problem_.conditions.point_count) * problem_.tuning().work.solved_point;
}

/// Each round repeats the one before, so a step is skipped after a cheap round, and so is the last step but
/// one.
Score ExhaustiveProof::next_target() const {
  const Score step = problem_.cost_step;
  const Score last = plain_.bound() - 1;
  const Score next = bound_ + step - 1;
  const bool skips = round_work_ < problem_.tuning().cheap_round || last - next <= step;
  return std::min(last, skips ? next + step : next);
}

bool ExhaustiveProof::is_finite(const std::vector<StoredRule>& rules, std::span<const Score> limits) const {
  const Score rule_limit = problem_.task.bias.rule_cost_limit;
  const auto lists_all = [&](Score limit) { return limit < -infinity / 2 || limit >= rule_limit; };

  const auto most_rules = static_cast<Score>(rules.size() + problem_.conditions.point_count + 1);
  const std::optional<master::Certificate>& certificate = plain_pricing_.certificate();
  return plain_.bound() == infinity && certificate && certificate->below == infinity &&
         !problem_.conditions.soft && rules.size() <= problem_.tuning().most_finite_definitions &&
         std::ranges::all_of(limits, lists_all) && rule_limit < any_score / most_rules;
}

Work ExhaustiveProof::start_round() {
  target_ = next_target();
  round_work_ = 0;
  const std::optional<master::Certificate>& certificate = plain_pricing_.certificate();
  const bool is_certified =
      certificate && certificate->below > target_ && problem_.control.is_on(Technique::dual_screening);
  screening_.use_duals(is_certified ? std::optional(certificate->duals) : std::nullopt);

  const Score most = std::min(target_, problem_.task.bias.max_cost.value_or(infinity));
  std::vector<Score> limits(problem_.heads.size(), most);
  bool needs_target_rule = true;
  for (std::uint32_t form = 0; form < limits.size(); ++form) {
    if (problem_.learned_heads[form] < 0) continue;
    if (is_observed(problem_, form) || problem_.has_negatives) {
      needs_target_rule = false;
      limits[form] -= readers_.partner;
    } else {
      limits[form] -= readers_.by_head_form[form];
    }
  }
  Work work = 1;
  std::vector<StoredRule> rules = definitions_by_cost(context_, limits, work);
  Score most_cost = most - (needs_target_rule ? readers_.target : 0);
  takes_every_set_ = is_finite(rules, limits) && problem_.control.use(Technique::finite_space);
  if (takes_every_set_) target_ = most_cost = any_score;
  sets_ = std::make_unique<DefinitionSets>(problem_, std::move(rules), 0, most_cost, context_.runtime.budget);
  return work;
}

Work ExhaustiveProof::step() {
  assert(can_step());
  if (evaluation_is_due()) return evaluate_next();
  Work work = sets_ ? 0 : start_round();
  target_ = std::min(target_, context_.upper.below() - 1);

  const bool is_mostly_lazy = !problem_.guards.empty() && readers_.has_target_rules();
  const Tuning& tuning = problem_.tuning();
  const std::size_t batch =
      (is_mostly_lazy ? tuning.lazy_batch : tuning.model_batch) * tuning.batch_factor(round_work_);
  const std::vector<Definitions> sets = sets_->next(batch, target_ + 1);
  std::vector<Screening::Outcome> outcomes(sets.size());
  context_.runtime.workers.for_each(sets.size(), [&](std::size_t i, std::size_t lane) {
    outcomes[i] = screening_.screen(sets[i], target_, lane);
  });
  work += static_cast<Work>(batch);
  for (std::size_t i = 0; i < sets.size(); ++i) {
    work += outcomes[i].work;
    is_stuck_ = is_stuck_ || outcomes[i].verdict == Screened::too_large;
    if (outcomes[i].verdict == Screened::open && !is_stuck_)
      work += search_with(sets[i], std::move(outcomes[i].coverage));
  }
  round_work_ += work;

  if (sets_->exhausted() && !is_stuck_) {
    bound_ = takes_every_set_ && !context_.upper.has_cover() ? infinity : std::max(bound_, target_ + 1);
    sets_.reset();
    forecast_.record(target_, round_work_);
  }
  return work;
}

/// Deals with a set that screening has left open, or finds that the proof is stuck on it.
Work ExhaustiveProof::search_with(const Definitions& definitions, pricing::Coverage coverage) {
  const Score room = std::min(target_, context_.upper.below() - 1) - cost_of(definitions);
  if (room < 0) return 0;
  Work work = 0;
  const std::optional<WellFoundedModel> model =
      well_founded_model(definitions, context_.pricer.tester(0), context_.runtime.budget, work);
  if (!model || (!model->vocabulary.decided && readers_.has_target_rules())) {
    is_stuck_ = true;
    return work;
  }
  master::FixedRules fixed = as_fixed_rules(problem_, definitions, std::move(coverage), model->vocabulary);
  if (!model->vocabulary.decided) {
    evaluate::Hypothesis hypothesis = master::to_hypothesis(problem_.task, fixed.rules);
    std::string text;
    for (const evaluate::LearnedRule& rule : hypothesis) text += rule.text;
    if (queued_.insert(std::move(text)).second) unevaluated_.emplace(fixed.cost(), std::move(hypothesis));
    return work;
  }

  master::MasterProblem master(context_, std::move(fixed), target_ + 1);
  work += master.adopt_target_rules(plain_);
  for (master::ExactPricing pricing(master, room); !master.proved();) work += pricing.step();
  return work;
}

}  // namespace surmise::learn::invention
