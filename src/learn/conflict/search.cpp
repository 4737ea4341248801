// Decides when the next stage begins. A stage that lacks a needed rule can be far harder to finish than the
// next one, so it is given up once it has had several times the work that it took to set up.
#include "learn/conflict/search.hpp"

#include <algorithm>
#include <optional>

#include "learn/conflict/priceable.hpp"
#include "learn/conflict/stage.hpp"

namespace surmise::learn::conflict {

struct ConflictSearch::State {
  const task::Task& task;
  Referee& referee;
  const Control& control;
  base::Runtime given;
  /// What goes wrong in the instances of a mere candidate is not the user's concern. The evaluator warns of
  /// the rest.
  base::Warnings unheard{};
  base::Runtime runtime{given.budget, given.workers, unheard};
  std::optional<bool> is_priced{};
  std::optional<Candidates> candidates{};
  std::optional<Stage> stage{};
  Known known{};  ///< what earlier stages have needed
  Work earlier_work = 0;
  Score progress = 0;

  Score best_score() const { return referee.best_score().value_or(infinity); }

  void raise_bound(Score bound) {
    bound = std::min(bound, best_score());
    if (bound == infinity) {
      referee.prove_unsatisfiable();
    } else {
      referee.raise_lower_bound(bound);
    }
  }

  void end_stage() {
    if (stage) earlier_work += stage->work();
    stage.reset();
  }

  bool prices_rules() {
    if (!is_priced)
      is_priced = control.is_on(Technique::bracket_pricing) && can_be_priced(task, control, runtime);
    return *is_priced;
  }

  void step() {
    if (!candidates)
      candidates.emplace(task, prices_rules() && control.use(Technique::bracket_pricing), control, runtime);
    if (!stage) {
      earlier_work += candidates->raise_limit(best_score());
      referee.report_progress(candidates->limit());
      if (candidates->is_hopeless()) return referee.prove_unsatisfiable();
      stage.emplace(task, *candidates, known, referee, control, runtime);
    }
    stage->round();
    progress = std::min(stage->bound(), best_score());
    const Score left_out = candidates->least_left_out();
    raise_bound(std::min(stage->bound(), left_out));
    referee.report_progress(candidates->limit());
    if (referee.done()) return;

    const Tuning& tuning = control.tuning();
    const bool is_promising = stage->bound() / tuning.promising_rules <= left_out;
    const Work allowance = std::max(tuning.least_stage_work, earlier_work * tuning.stage_growth) *
                           (is_promising ? tuning.promising_factor : 1);
    if (stage->is_finished()) {
      raise_bound(stage->bound_beyond(std::max(stage->work(), tuning.first_round_work)));
      end_stage();
    } else if (left_out < best_score() && stage->work() > allowance) {
      end_stage();
    }
  }

  /// The bounds so far stay true, since each came from contexts that were grounded without fault.
  void give_up_pricing() {
    end_stage();
    candidates.reset();
    is_priced = false;
  }
};

ConflictSearch::ConflictSearch(const task::Task& task, Referee& referee, const Control& control,
                               const base::Runtime& runtime)
    : state_(new State{task, referee, control, runtime}) {}

ConflictSearch::~ConflictSearch() = default;

void ConflictSearch::step() {
  State& state = *state_;
  try {
    state.step();
  } catch (const Unpriceable&) {
    state.give_up_pricing();
  } catch (const base::InputError&) {
    // Sources give rise to instances of the task's rules that no hypothesis may have.
    if (!state.is_priced.value_or(false)) throw;
    state.give_up_pricing();
  }
}

bool ConflictSearch::prices_rules() {
  return state_->prices_rules();
}

Score ConflictSearch::progress() const {
  return state_->progress;
}

Work ConflictSearch::work() const {
  return state_->earlier_work + (state_->stage ? state_->stage->work() : 0);
}

}  // namespace surmise::learn::conflict
