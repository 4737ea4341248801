// Stride scheduling: each activity's work is divided by its share, and the one that is furthest behind goes
// next. A round of pricing can take many times as long as all before it, so where it might keep a search for
// hypotheses waiting, it is charged in advance with what it should take.
#include "learn/driver/scheduler.hpp"

#include <algorithm>
#include <numeric>

namespace surmise::learn::driver {

Scheduler::Scheduler(std::unique_ptr<compile::Problem> problem, const base::Runtime& runtime,
                     invention::ExhaustiveProof::Evaluate evaluate)
    : problem_(std::move(problem)),
      context_(*problem_, runtime),
      plain_(context_, {}),
      heuristic_(plain_),
      exact_(plain_),
      growth_(plain_),
      evaluate_(std::move(evaluate)),
      out_of_reach_(problem_->out_of_reach),
      unmet_in_partial_(context_.rows.size()) {
  const task::Bias& bias = problem_->task.bias;
  if (problem_->learned_predicates > invention::most_learned_predicates) {
    out_of_reach_ = std::min(out_of_reach_, problem_->learned_surcharge);
  } else if (problem_->learned_surcharge < bias.rule_cost_limit) {
    least_learned_ = problem_->learned_surcharge;
  }
  has_impossible_goal_ =
      problem_->conditions.losses[static_cast<std::size_t>(compile::Gate::never)] == infinity &&
      bias.listed.empty() && !problem_->has_negatives && problem_->control.use(Technique::impossible_goal);
  const auto is_learned = [&](const space::Head* head) { return problem_->learned_heads[head->form] >= 0; };
  is_recursive_ = std::ranges::any_of(problem_->useful_heads, is_learned);
  turns_[growing] = problem_->tuning().growth.head_start;
  if (!is_recursive_) turns_[enumerating] = turns_[exhaustive] = problem_->tuning().head_start;
}

void Scheduler::seek_no_proof() {
  seeks_proof_ = false;
  if (problem_->learned_predicates != 0) turns_[growing] = problem_->tuning().growth.head_start_of_invention;
}

Work Scheduler::work() const {
  return std::accumulate(spent_.begin(), spent_.end(), Work{0});
}

Score Scheduler::bound() const {
  if (has_impossible_goal_) return infinity;
  const Score bound = std::min({plain_.bound(), learned_bound(), out_of_reach_});
  // Without a cover, the upper bound is one that no solution can reach.
  return bound >= context_.upper.below() && !context_.upper.has_cover() ? infinity : bound;
}

Work Scheduler::hopeless_from() const {
  const Work reach = problem_->tuning().patience.reach;
  if (proof_ && learned_bound() < context_.upper.below() && proof_->hopeful_work() > reach) return 0;
  if (!plain_.proved() && exact_.hopeful_work() > reach) return 0;
  return next_activity() == exact ? exact_.hopeless_from(reach) : endless_work;
}

bool Scheduler::is_stuck() const {
  return bound() < context_.upper.below() && (bound() == out_of_reach_ || (proof_ && proof_->is_stuck()));
}

bool Scheduler::can_run(Activity activity) const {
  const bool seeks_learned = evaluate_ && learned_bound() < context_.upper.below();
  switch (activity) {
    case heuristic:
      return heuristic_.can_step();
    case exact:
      return !plain_.proved();
    case growing:
      return growth_.can_step();
    case enumerating:
      return seeks_learned && problem_->control.is_on(Technique::enumeration) &&
             !(enumeration_ && enumeration_->exhausted());
    default:
      return seeks_learned && proves_learned_ &&
             (proof_ ? proof_->can_step() : least_learned_ < plain_.bound());
  }
}

Work Scheduler::share_of(Activity activity) const {
  const Tuning& tuning = problem_->tuning();
  const auto now = [&](const Share& share) { return is_proving() ? share.proving : share.finding; };
  switch (activity) {
    case heuristic: {
      const bool is_fresh =
          work() < std::max(tuning.least_soft_finding, improved_at_ * tuning.soft_finding_growth);
      return problem_->conditions.soft && is_fresh ? tuning.heuristic_share.finding
                                                   : now(tuning.heuristic_share);
    }
    case exact:
      return now(tuning.exact_share);
    case growing:
      return tuning.heuristic_share.finding;
    case enumerating: {
      const Work failed_starts = spent_[heuristic] / (tuning.head_start + 1);
      const Work boost = is_recursive_ ? tuning.recursion_boost
                                       : std::clamp<Work>(failed_starts, 1, tuning.most_invention_boost);
      return now(tuning.enumeration_share) * (is_proving() ? 1 : boost);
    }
    default:
      return now(tuning.exhaustive_share);
  }
}

Work Scheduler::run(Activity activity) {
  constexpr std::array phases{Phase::heuristic_pricing, Phase::exact_pricing, Phase::exhaustive_proof,
                              Phase::enumeration, Phase::rule_growth};
  const Control::Timer timer(problem_->control, phases.at(activity));
  switch (activity) {
    case heuristic:
      return timer.charge(heuristic_.step());
    case exact:
      return timer.charge(exact_.step());
    case growing:
      return timer.charge(growth_.step());
    case enumerating:
      if (!enumeration_) enumeration_.emplace(plain_, heuristic_);
      return timer.charge(enumeration_->step());
    default:
      if (!proof_) proof_.emplace(plain_, exact_, evaluate_);
      return timer.charge(proof_->can_step() ? proof_->step() : 0);
  }
}

Work Scheduler::turns_for(Activity activity, Work work) const {
  const Work factor = Share::full * (activity == growing ? growth_.reluctance() : 1);
  return std::min(work, endless_work / factor) * factor / share_of(activity);
}

Work Scheduler::next_work(Activity activity) const {
  return activity == heuristic ? heuristic_.next_work() : activity == exact ? exact_.next_work() : 0;
}

std::optional<Scheduler::Activity> Scheduler::next_activity() const {
  const auto end_of = [&](Activity activity) {
    return turns_[activity] + turns_for(activity, next_work(activity));
  };
  const auto rank = [&](Activity activity) {
    return is_proving() && activity != heuristic ? turns_[activity] : end_of(activity);
  };
  std::optional<Activity> due;
  for (const Activity activity : {heuristic, exact, exhaustive, enumerating}) {
    if (can_run(activity) && (!due || rank(activity) < rank(*due))) due = activity;
  }
  return can_run(growing) && (!due || turns_[growing] < end_of(*due)) ? growing : due;
}

bool Scheduler::step() {
  context_.runtime.budget.check();
  const std::optional<Activity> due = next_activity();
  if (!due) return false;
  // An activity that has had nothing to do saves up no turns.
  for (const Activity activity : {heuristic, exact, exhaustive, enumerating}) {
    if (!can_run(activity) && *due != growing) turns_[activity] = std::max(turns_[activity], turns_[*due]);
  }
  // The shares may change in the step.
  const Work turn = turns_for(*due, Share::full);
  const Score below = context_.upper.below();
  const Work work = run(*due) + 1;
  spent_[*due] += work;
  if (context_.upper.below() < below) improved_at_ = this->work();
  turns_[*due] += work * turn / Share::full + 1;
  longest_step_ = std::max(longest_step_, work);
  return true;
}

void Scheduler::polish() {
  const Control::Timer timer(problem_->control, Phase::heuristic_pricing);
  spent_[heuristic] += timer.charge(heuristic_.polish());
  proves_learned_ = false;
}

std::optional<evaluate::Hypothesis> Scheduler::take_partial() {
  const master::RestrictedMaster& restricted = plain_.restricted();
  if (restricted.unmet().size() == unmet_in_partial_) return std::nullopt;
  unmet_in_partial_ = restricted.unmet().size();
  const auto is_harmless = [&](const pricing::ColumnPtr& column) {
    return std::ranges::all_of(column->coverage.points, [&](compile::Point point) {
      return problem_->conditions.effects[point].harm == 0;
    });
  };
  std::vector<pricing::ColumnPtr> columns;
  std::ranges::copy_if(restricted.columns(), std::back_inserter(columns), is_harmless);
  columns = context_.rows.meet_greedily(columns);
  Score left = problem_->task.bias.max_cost.value_or(infinity);
  std::erase_if(columns, [&](const pricing::ColumnPtr& column) { return (left -= column->cost) < 0; });
  return master::to_hypothesis(problem_->task, std::move(columns));
}

}  // namespace surmise::learn::driver
