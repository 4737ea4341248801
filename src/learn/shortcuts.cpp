#include "learn/shortcuts.hpp"

#include <algorithm>
#include <numeric>

namespace surmise::learn {
namespace {

constexpr Work full_share = 8;
/// Plain rules run ahead of invention by this much.
constexpr Work head_start = 1'000'000;

}  // namespace

Shortcuts::Shortcuts(std::unique_ptr<Problem> problem, const base::Runtime& runtime, Sweeper::Judge judge)
    : problem_(std::move(problem)),
      shop_(*problem_, runtime),
      plain_(shop_, {}),
      judge_(std::move(judge)),
      out_of_reach_(problem_->out_of_reach),
      unmet_in_partial_(shop_.needs.size()) {
  if (problem_->learned_predicates > most_learned_predicates) {
    out_of_reach_ = std::min(out_of_reach_, learned_surcharge(*problem_));
  } else if (learned_surcharge(*problem_) < std::min(endless, problem_->task->bias.rule_cost_limit)) {
    least_learned_ = learned_surcharge(*problem_);
  }
  is_hopeless_ = problem_->task->bias.listed.empty() && !problem_->has_negatives &&
                 problem_->conditions.losses[static_cast<std::size_t>(Gate::never)] == endless;
  const auto is_recursive = [&](const space::Head* head) { return problem_->learned_heads[head->form] >= 0; };
  is_recursive_ = std::ranges::any_of(problem_->useful_heads, is_recursive);
  if (!is_recursive_) turns_[exploring] = turns_[sweeping] = head_start;
}

Work Shortcuts::work() const {
  return std::accumulate(spent_.begin(), spent_.end(), Work{0});
}

Score Shortcuts::bound() const {
  if (is_hopeless_) return endless;
  const Score bound =
      std::min({plain_.bound(), sweeper_ ? sweeper_->bound() : least_learned_, out_of_reach_});
  return bound >= shop_.record.below() && !shop_.record.has_cover() ? endless : bound;
}

bool Shortcuts::is_stuck() const {
  return bound() < shop_.record.below() && (bound() == out_of_reach_ || (sweeper_ && sweeper_->is_stuck()));
}

bool Shortcuts::can_run(Activity activity) const {
  const bool seeks_learned = judge_ && (sweeper_ ? sweeper_->bound() : least_learned_) < shop_.record.below();
  switch (activity) {
    case probing:
      return plain_.can_probe();
    case proving:
      return !plain_.proved();
    case exploring:
      return seeks_learned && !(explorer_ && explorer_->exhausted());
    default:
      return seeks_learned && sweeps_ && (sweeper_ ? sweeper_->can_step() : least_learned_ < plain_.bound());
  }
}

/// Finding goes first until there is a cover, and proving from then on.
Work Shortcuts::share_of(Activity activity) const {
  const bool has_cover = shop_.record.has_cover();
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

Work Shortcuts::run(Activity activity) {
  switch (activity) {
    case probing:
      return plain_.probe();
    case proving:
      return plain_.prove();
    case exploring:
      if (!explorer_) explorer_.emplace(shop_, plain_);
      return explorer_->step();
    default:
      if (!sweeper_) sweeper_.emplace(shop_, plain_, judge_);
      return sweeper_->can_step() ? sweeper_->step() : 0;
  }
}

bool Shortcuts::step() {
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

void Shortcuts::polish() {
  spent_[probing] += plain_.polish();
  sweeps_ = false;
}

std::optional<Hypothesis> Shortcuts::take_partial() {
  if (plain_.pool().unmet().size() == unmet_in_partial_) return std::nullopt;
  unmet_in_partial_ = plain_.pool().unmet().size();
  const auto is_harmless = [&](const Found& rule) {
    return std::ranges::all_of(rule->footprint.points,
                               [&](Point point) { return problem_->conditions.effects[point].harm == 0; });
  };
  std::vector<Found> rules;
  std::ranges::copy_if(plain_.pool().rules(), std::back_inserter(rules), is_harmless);
  rules = shop_.needs.meet_greedily(rules);
  Score left = problem_->task->bias.max_cost.value_or(endless);
  std::erase_if(rules, [&](const Found& rule) { return (left -= rule->cost) < 0; });
  return shop_.record.spell(std::move(rules));
}

}  // namespace surmise::learn
