// Local search and the proof take turns, with twice the work in each round.
#include "learn/driver/sweeping.hpp"

#include <algorithm>
#include <cmath>

#include "learn/sweep/proof.hpp"
#include "learn/sweep/rule_set.hpp"
#include "learn/sweep/tabulate.hpp"

namespace surmise::learn::driver {
namespace {

class Sweeping {
 public:
  Sweeping(const sweep::Dataset& data, Incumbent& incumbent, const Control& control,
           const base::Budget& budget)
      : data_(data), incumbent_(incumbent), control_(control), budget_(budget) {}

  /// If it `persists`, it goes on to a proof or a limit, and otherwise ends after one round.
  void run(bool persists) {
    search([&] { rules_.start(tuning_.start_work); });
    if (persists) offer();
    if (may_prove_ && !incumbent_.done()) cover_hard_rows();
    for (Work factor = 1; !incumbent_.done() && incumbent_.faults() == 0; factor *= 2) {
      search([&] { rules_.improve(tuning_.improve_work * factor); });
      offer();
      const bool is_hopeless = !persists && base::count(rules_.wrong_rows()) > tuning_.most_provable_errors;
      if (may_prove_ && !incumbent_.done())
        prove(is_hopeless ? tuning_.hopeless_proof_work : tuning_.proof_work * factor);
      if (!persists || !may_prove_) return;
    }
  }

  /// Has the rules checked, if they are better than those that were checked last.
  void offer() {
    if (rules_.score() >= offered_) return;
    offered_ = rules_.score();
    const std::optional<Score> score = incumbent_.offer(sweep::to_hypothesis(data_, rules_.clauses()));
    if (data_.is_whole && score && *score != exact_score())
      incumbent_.withdraw_bounds(
          "the threshold sweep and the final check disagree on the score of a hypothesis");
  }

 private:
  /// Returns `infinity` if a hard row is wrong.
  Score exact_score() const {
    Score score = evaluate::cost_of(sweep::to_hypothesis(data_, rules_.clauses())) + data_.paid;
    base::for_each_bit(rules_.wrong_rows(),
                       [&](std::size_t row) { score = capped_sum(score, loss_for(data_.penalties[row])); });
    return score;
  }

  void search(const auto& move) {
    const Control::Timer timer(control_, Phase::local_search);
    const Work before = rules_.work();
    move();
    rules_.centre_thresholds();
    timer.charge(rules_.work() - before);
  }

  /// Rules do not hinder each other on hard rows, so there is a cover unless some row has no rule at all.
  void cover_hard_rows() {
    const Control::Timer timer(control_, Phase::anchored_proof);
    for (std::uint32_t target = 0; target < data_.targets.size(); ++target) {
      for (sweep::RowNumber row = 0; row < data_.rows(); ++row) {
        const bool is_needed =
            base::test_bit(data_.hard_rows, row) && base::test_bit(data_.targets[target].needs, row);
        if (!is_needed || base::test_bit(rules_.derived(target), row)) continue;
        const sweep::Proof proof = sweep::cover_row(data_, target, row, tuning_.proof_work, budget_);
        if (proof.lower_bound == infinity && control_.use(Technique::anchored_proof)) {
          offer();
          incumbent_.prove_unsatisfiable();
        }
        if (!proof.found) return;
        rules_.add(proof.found->front());
      }
    }
  }

  void prove(Work work) {
    const Control::Timer timer(control_, Phase::anchored_proof);
    control_.use(Technique::anchored_proof);
    const sweep::Proof proof =
        sweep::prove(data_, lower_bound_, incumbent_.best_score().value_or(infinity), work, tuning_, budget_);
    if (proof.found) {
      rules_.assign(*proof.found);
      rules_.centre_thresholds();
      // The last offer may have had a lower score but too high a cost, so these rules are offered anyway.
      offered_ = HUGE_VAL;
      offer();
    }
    may_prove_ = !proof.is_stuck;
    lower_bound_ = proof.lower_bound;
    if (incumbent_.faults() == 0) incumbent_.raise_lower_bound(lower_bound_);
    incumbent_.report_progress(std::min(lower_bound_, incumbent_.best_score().value_or(0)));
    timer.charge(proof.work);
  }

  const sweep::Dataset& data_;
  Incumbent& incumbent_;
  const Control& control_;
  const base::Budget& budget_;
  const SweepTuning& tuning_ = control_.tuning().sweep;
  sweep::RuleSet rules_{data_, sweep::full_bitset(data_.rows()), 1, tuning_, budget_};
  bool may_prove_ = data_.is_whole && control_.is_on(Technique::anchored_proof);
  double offered_ = rules_.score();
  Score lower_bound_ = 0;
};

std::size_t threshold_steps(const sweep::Dataset& data) {
  std::size_t steps = 0;
  for (const sweep::Test& test : data.tests) steps += test.constants.size();
  return steps;
}

}  // namespace

bool run_sweep(const task::Task& task, bool prove, Incumbent& incumbent, const Control& control,
               const base::Runtime& runtime) {
  const bool is_on = control.is_on(Technique::threshold_sweep) && control.is_on(Technique::column_generation);
  if (!is_on || incumbent.done() || !(task.is_data || sweep::has_thresholds(task))) return false;
  const Tuning& tuning = control.tuning();
  std::optional<sweep::Dataset> data;
  {
    const Control::Timer timer(control, Phase::compilation);
    data = sweep::tabulate(task, tuning.sweep, runtime);
  }
  if (!data) return false;
  control.use(Technique::threshold_sweep);
  const bool settles = task.is_data && !prove;
  // The last check takes about as long as all that has gone before the search, and may have half of what is
  // left.
  const double left = runtime.budget.remaining_seconds();
  const double reserve = std::min(left / 2, tuning.least_reserve + runtime.budget.elapsed_seconds());
  const base::Budget budget(runtime.budget, std::isinf(left) ? 0 : std::max(left - reserve, 1e-9));
  Sweeping sweeping(*data, incumbent, control, budget);
  try {
    sweeping.run(!settles && (task.is_data || threshold_steps(*data) > tuning.sweep.most_listed_thresholds));
  } catch (const base::Interrupted&) {
    sweeping.offer();
    if (!incumbent.done()) throw;
  }
  return settles && incumbent.faults() == 0;
}

}  // namespace surmise::learn::driver
