// Each search has a credit of work, and takes steps while that lasts.
#include "learn/generate/search.hpp"

#include <algorithm>

#include "learn/compile/limits.hpp"
#include "learn/conflict/priceable.hpp"
#include "learn/generate/finder.hpp"
#include "learn/generate/repairs.hpp"

namespace surmise::learn::generate {

struct SmallSearches::State {
  State(const task::Task& task, conflict::Referee& given, const Control& control,
        const base::Runtime& runtime)
      : referee(given),
        tuning(control.tuning()),
        ticker(runtime.budget),
        sites(task, control, runtime),
        finder(sites, referee, control),
        repairs(sites, referee, control) {}

  /// Returns the work of one step, or nothing once the search has ended.
  std::optional<Work> step(auto& search) {
    const Work before = sites.work();
    if (!search.step()) return std::nullopt;
    ticker.tick(sites.work() - before + 1);
    return sites.work() - before + 1;
  }

  /// The finder leads until another search improves on its hypothesis, or that has stood for long. Once there
  /// is a solution, the search for repairs is the better one to improve it.
  bool finder_leads() const {
    const std::optional<Score> best = referee.best_score();
    return finding_work < patience && best == found_score && !(best && repairs.can_go_on());
  }

  void find(Work others) {
    for (finding_credit += others; can_find && !referee.done() && (finding_credit > 0 || finder_leads());) {
      const std::optional<Score> best = referee.best_score();
      const int finds = finder.finds();
      const bool leads = finder_leads();
      const std::optional<Work> work = step(finder);
      can_find = work.has_value();
      finding_work += work.value_or(0);
      if (!leads) finding_credit -= work.value_or(0);
      if (finder.finds() != finds) patience = tuning.finding_patience + finding_work * tuning.finding_growth;
      if (referee.best_score() != best) found_score = referee.best_score();
    }
  }

  /// The search for repairs leads while no other has proved more.
  void repair(Work others, Score lower_bound) {
    for (repairing_credit += others * tuning.leading_factor;
         repairs.can_go_on() && !referee.done() && repairing_credit > 0;)
      repairing_credit -=
          step(repairs).value_or(0) * (repairs.bound() >= lower_bound ? 1 : tuning.leading_factor);
  }

  conflict::Referee& referee;
  const Tuning& tuning;
  base::Ticker ticker;
  Sites sites;
  Finder finder;
  RepairSearch repairs;
  bool can_find = true;

  Work finding_credit = 0;
  Work repairing_credit = 0;
  Work finding_work = 0;
  Work patience = tuning.finding_patience;

  std::optional<Score> found_score = referee.best_score();
};

bool SmallSearches::suit(const task::Task& task, const Control& control) {
  const task::Bias& bias = task.bias;
  const auto observes_softly = [](const task::Example& example) {
    return example.unlisted_penalty != task::hard ||
           std::ranges::any_of(example.observations,
                               [](const task::Observation& seen) { return seen.penalty != task::hard; });
  };
  return (control.is_on(Technique::generate_and_test) || control.is_on(Technique::repair_search)) &&
         (bias.has_heads(task::ModeKind::constraint) || bias.has_heads(task::ModeKind::choice)) &&
         !std::ranges::all_of(task.examples, &task::Example::positive) &&
         bias.cost_model == task::CostModel::literals && !compile::has_huge_costs(bias) &&
         bias.listed.empty() && !bias.final_cost && task.orderings.empty() &&
         std::ranges::none_of(bias.heads, &task::Mode::invented) &&
         std::ranges::none_of(task.examples, observes_softly);
}

SmallSearches::SmallSearches(const task::Task& task, conflict::Referee& referee, const Control& control,
                             const base::Runtime& runtime)
    : task_(task),
      referee_(referee),
      control_(control),
      runtime_{runtime.budget, runtime.workers, unheard_} {}

SmallSearches::~SmallSearches() = default;

Work SmallSearches::take_turn(Work others, Score lower_bound) {
  if (has_ended_) return 0;
  const Control::Timer timer(control_, Phase::generate_and_test);
  const Work before = state_ ? state_->sites.work() : 0;
  try {
    if (!state_) state_ = std::make_unique<State>(task_, referee_, control_, runtime_);
    state_->find(others);
    state_->repair(others, lower_bound);
    has_ended_ = !state_->can_find && !state_->repairs.can_go_on();
  } catch (const conflict::Unpriceable&) {
    has_ended_ = true;
  } catch (const base::InputError&) {
    // Sources give rise to instances of the task's rules that no hypothesis may have.
    has_ended_ = true;
  }
  const Work done = state_ ? state_->sites.work() - before : 0;
  if (has_ended_) state_.reset();
  return timer.charge(done);
}

}  // namespace surmise::learn::generate
