#include "learn/driver/scheduler.hpp"

#include <algorithm>
#include <numeric>

namespace surmise::learn::driver {
namespace {

constexpr Work full_share = 8;
/// Plain rules run ahead of invention by this much.
constexpr Work head_start = 1'000'000;

}  // namespace

Scheduler::Scheduler(std::unique_ptr<Problem> problem, const base::Runtime& runtime,
                     invention::ExhaustiveProof::Judge judge)
    : problem_(std::move(problem)),
      context_(*problem_, runtime),
      plain_(context_, {}),
      judge_(std::move(judge)),
      out_of_reach_(problem_->out_of_reach),
      unmet_in_partial_(context_.needs.size()) {
  if (problem_->learned_predicates > invention::most_learned_predicates) {
    out_of_reach_ = std::min(out_of_reach_, pricing::learned_surcharge(*problem_));
  } else if (pricing::learned_surcharge(*problem_) <
             std::min(infinity, problem_->task->bias.rule_cost_limit)) {
    least_learned_ = pricing::learned_surcharge(*problem_);
  }
  is_hopeless_ = problem_->task->bias.listed.empty() && !problem_->has_negatives &&
                 problem_->conditions.losses[static_cast<std::size_t>(Gate::never)] == infinity;
  const auto is_recursive = [&](const space::Head* head) { return problem_->learned_heads[head->form] >= 0; };
  is_recursive_ = std::ranges::any_of(problem_->useful_heads, is_recursive);
  if (!is_recursive_) turns_[exploring] = turns_[sweeping] = head_start;
}

Work Scheduler::work() const {
  return std::accumulate(spent_.begin(), spent_.end(), Work{0});
}

Score Scheduler::bound() const {
  if (is_hopeless_) return infinity;
  const Score bound = std::min({plain_.bound(), proof_ ? proof_->bound() : least_learned_, out_of_reach_});
  return bound >= context_.upper.below() && !context_.upper.has_cover() ? infinity : bound;
}

bool Scheduler::is_stuck() const {
  return bound() < context_.upper.below() && (bound() == out_of_reach_ || (proof_ && proof_->is_stuck()));
}

bool Scheduler::can_run(Activity activity) const {
  const bool seeks_learned = judge_ && (proof_ ? proof_->bound() : least_learned_) < context_.upper.below();
  switch (activity) {
    case probing:
      return plain_.can_probe();
    case proving:
      return !plain_.proved();
    case exploring:
      return seeks_learned && !(enumeration_ && enumeration_->exhausted());
    default:
      return seeks_learned && sweeps_ && (proof_ ? proof_->can_step() : least_learned_ < plain_.bound());
  }
}

/// Finding goes first until there is a cover, and proving from then on.
Work Scheduler::share_of(Activity activity) const {
  const bool has_cover = context_.upper.has_cover();
  switch (activity) {
    case probing:
      return has_cover && !problem_->conditions.soft ? full_share / 4 : full_share;
    case proving:
      return has_cover ? full_share : full_share / 4;
    case exploring:
      if (has_cover) return full_share / 4;
      // The longer plain rules find nothing, the less likely they are to.
      return full_share * (is_recursive_ ? 8 : std::clamp<Work>(spent_[probing] / head_start / 2, 1, 4));
    default:
      return has_cover ? full_share : full_share / 8;
  }
}

Work Scheduler::run(Activity activity) {
  switch (activity) {
    case probing:
      return plain_.probe();
    case proving:
      return plain_.prove();
    case exploring:
      if (!enumeration_) enumeration_.emplace(context_, plain_);
      return enumeration_->step();
    default:
      if (!proof_) proof_.emplace(context_, plain_, judge_);
      return proof_->can_step() ? proof_->step() : 0;
  }
}

bool Scheduler::step() {
  std::optional<Activity> due;
  for (const Activity activity : {probing, proving, sweeping, exploring}) {
    if (can_run(activity) && (!due || turns_[activity] < turns_[*due])) due = activity;
  }
  if (!due) return false;
  // An activity that has had nothing to do saves up no turns.
  for (Work& turn : turns_) turn = std::max(turn, turns_[*due]);
  const Work share = share_of(*due);
  const Work work = run(*due) + 1;
  spent_[*due] += work;
  turns_[*due] += work * full_share / share + 1;
  longest_step_ = std::max(longest_step_, work);
  return true;
}

void Scheduler::polish() {
  spent_[probing] += plain_.polish();
  sweeps_ = false;
}

std::optional<Hypothesis> Scheduler::take_partial() {
  if (plain_.pool().unmet().size() == unmet_in_partial_) return std::nullopt;
  unmet_in_partial_ = plain_.pool().unmet().size();
  const auto is_harmless = [&](const pricing::ColumnPtr& rule) {
    return std::ranges::all_of(rule->coverage.points,
                               [&](Point point) { return problem_->conditions.effects[point].harm == 0; });
  };
  std::vector<pricing::ColumnPtr> rules;
  std::ranges::copy_if(plain_.pool().rules(), std::back_inserter(rules), is_harmless);
  rules = context_.needs.meet_greedily(rules);
  Score left = problem_->task->bias.max_cost.value_or(infinity);
  std::erase_if(rules, [&](const pricing::ColumnPtr& rule) { return (left -= rule->cost) < 0; });
  return context_.upper.spell(std::move(rules));
}

}  // namespace surmise::learn::driver
