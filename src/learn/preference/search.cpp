// The exact search and the local search get equal work. Their scores leave out what no weak constraint can
// change.
#include "learn/preference/search.hpp"

#include <algorithm>
#include <numeric>
#include <set>

#include "learn/conflict/priceable.hpp"
#include "learn/preference/descent.hpp"
#include "learn/preference/levels.hpp"
#include "task/modes.hpp"

namespace surmise::learn::preference {
namespace {

bool has_only_weak_constraints(const task::Task& task) {
  const task::Bias& bias = task.bias;
  if (bias.heads.empty() || task.orderings.empty() || !bias.listed.empty() || bias.final_cost ||
      bias.cost_model != task::CostModel::literals || bias.rule_cost_limit < infinity)
    return false;
  Score cheapest = infinity;
  for (const task::Mode& mode : bias.bodies)
    cheapest = std::min(cheapest, task::least_literal_cost(bias, mode).value_or(infinity));
  return std::ranges::all_of(bias.heads, [&](const task::Mode& head) {
    return head.kind == task::ModeKind::weak && head.cost + cheapest > 0;
  });
}

class PreferenceSearch {
 public:
  PreferenceSearch(Comparisons& comparisons, conflict::Referee& referee,
                   const std::function<void(Work)>& on_work, const Control& control,
                   const base::Budget& budget)
      : comparisons_(comparisons),
        task_(comparisons.task()),
        referee_(referee),
        on_work_(on_work),
        control_(control),
        budget_(budget) {}

  void run() {
    if (!find_fixed_penalty()) return referee_.prove_unsatisfiable();
    const auto offer = [&](const Placements& rules, Score score) { this->offer(rules, score); };
    PreferenceDescent descent(comparisons_, offer, budget_);
    const auto take_turns = [&](Work done) {
      budget_.check();
      work_ += timer_.charge(done);
      if (referee_.done()) return;
      descent.catch_up(work_);
      on_work_(2 * work_);
    };
    LevelSearch levels(comparisons_, {[&] { return best_score(); }, offer, take_turns}, control_);
    for (Score cost = 0; !referee_.done();) {
      work_ += timer_.charge(comparisons_.list_up_to(cost));
      referee_.report_progress(cost + 1);
      levels.exhaust(cost);
      if (referee_.done()) return;
      cost = next_total_after(cost);
      if (cost == infinity && !referee_.best_score()) return referee_.prove_unsatisfiable();
      referee_.raise_lower_bound(
          std::min(capped_sum(cost, fixed_penalty_), referee_.best_score().value_or(infinity)));
    }
  }

 private:
  /// Returns false if a hard example or ordering fails whatever is learned.
  bool find_fixed_penalty() {
    const evaluate::Assessment empty = referee_.judge({});
    std::size_t hard_failures = empty.hard_failures;
    fixed_penalty_ = empty.penalty;
    std::vector<bool> has_pairs(task_.orderings.size());
    for (const Pair& pair : comparisons_.pairs()) has_pairs[pair.ordering] = true;
    for (const std::size_t ordering : empty.unmet) {
      if (!has_pairs[ordering]) continue;
      fixed_penalty_ -= task_.orderings[ordering].penalty;
      hard_failures -= task_.orderings[ordering].penalty == task::hard ? 1 : 0;
    }
    return hard_failures == 0;
  }

  /// What a hypothesis has to beat. Once the referee is done, none does.
  Score best_score() const {
    const std::optional<Score> best = referee_.best_score();
    return referee_.done() ? 0 : best ? *best - fixed_penalty_ : hard_loss;
  }

  /// No hypothesis costs more than `cost` and less than the result.
  Score next_total_after(Score cost) const {
    Score divisor = 0;
    Score all = 0;
    for (const WeakColumn& column : comparisons_.columns()) {
      divisor = std::gcd(divisor, column.costed.cost);
      all += column.costed.cost * std::ssize(comparisons_.levels());
    }
    return next_total(task_.bias, cost, divisor, all, comparisons_.least_unlisted());
  }

  /// Where only the order of the levels counts, the rules move down to the lowest ones.
  Placements lowered(Placements rules) const {
    if (comparisons_.has_distinct_levels()) return rules;
    std::set<std::uint32_t, std::greater<>> used;
    for (const Placement& rule : rules) used.insert(rule.level);
    std::vector<std::uint32_t> lowest;
    for (auto level = static_cast<std::uint32_t>(comparisons_.levels().size()); level-- > 0;) {
      if (comparisons_.levels()[level].is_learned) lowest.push_back(level);
    }
    for (Placement& rule : rules) rule.level = lowest[std::distance(used.begin(), used.find(rule.level))];
    return rules;
  }

  /// Of hypotheses that fail hard orderings, the local search offers each that fails fewer.
  void offer(const Placements& rules, Score score) {
    if (score >= best_score() && referee_.best_score()) return;
    std::vector<conflict::CandidateRule> candidates;
    for (const Placement& rule : lowered(rules))
      candidates.push_back(conflict::candidate_of(
          task_, comparisons_.rule_at(comparisons_.columns()[rule.column], rule.level), budget_));
    const evaluate::Hypothesis hypothesis = conflict::hypothesis_of(task_, std::move(candidates));
    const evaluate::Assessment assessment = referee_.judge(hypothesis);
    const bool agrees =
        score >= hard_loss ? assessment.hard_failures > 0
                           : assessment.hard_failures == 0 &&
                                 evaluate::cost_of(hypothesis) + assessment.penalty == score + fixed_penalty_;
    if (!agrees)
      throw conflict::Disagreement("the search for preferences and the final check disagree on a score");
  }

  Comparisons& comparisons_;
  const task::Task& task_;
  conflict::Referee& referee_;
  const std::function<void(Work)>& on_work_;
  const Control& control_;
  const base::Budget& budget_;
  Control::Timer timer_{control_, Phase::preference_search};
  Score fixed_penalty_ = 0;
  Work work_ = 0;
};

}  // namespace

void search_preferences(const task::Task& task, conflict::Referee& referee,
                        const std::function<void(Work)>& on_work, const Control& control,
                        const base::Runtime& runtime) {
  if (!control.is_on(Technique::preference_search) || !has_only_weak_constraints(task) ||
      !conflict::can_be_priced(task, control, runtime))
    return;
  // The evaluator warns of what goes wrong in the task's own rules.
  base::Warnings unheard;
  std::unique_ptr<Comparisons> comparisons;
  try {
    comparisons = Comparisons::make(task, control, {runtime.budget, runtime.workers, unheard});
  } catch (const conflict::Unpriceable&) {
    return;
  }
  if (comparisons && control.use(Technique::preference_search))
    PreferenceSearch(*comparisons, referee, on_work, control, runtime.budget).run();
}

}  // namespace surmise::learn::preference
