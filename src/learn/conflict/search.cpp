// At each cost limit the solver picks the best hypothesis among the rules below it. Any other hypothesis
// holds a rule that costs at least the limit, so the lesser of the two is a lower bound.
//
// `lazy_examples`: the solver sees only a few examples. The evaluator finds examples that its answer fails
// on, and those join the few, as in ILASP2i (Law, Broda and Russo, 2016). Leaving examples out only lowers
// the optimum, so each round gives a lower bound, and a round that overlooks no failure gives the optimum
// itself. With the switch off, all positive examples are there from the start. A negative one always waits
// for an answer set to refute.
#include "learn/conflict/search.hpp"

#include <algorithm>
#include <limits>
#include <map>
#include <stdexcept>

#include "evaluate/magic_sets.hpp"
#include "learn/conflict/joint_program.hpp"
#include "syntax/predicates.hpp"

namespace surmise::learn::conflict {
namespace {

/// An example, and the hypothesis that was found to fail on it.
struct Counterexample {
  std::size_t example;
  Choice choice;
};

/// The contexts, each grounded with all candidates when an example first needs it.
class GroundContexts {
 public:
  GroundContexts(const task::Task& task, const Candidates& candidates, const Control& control,
                 const base::Runtime& runtime)
      : task_(task), runtime_(runtime), switches_(candidates.switch_predicate()) {
    std::set<syntax::Signature> varying;
    for (const syntax::Program& context : task.contexts) syntax::add_defined(*task.symbols, context, varying);
    // The magic facts are those of all examples, so with several contexts each would ground the others' atoms
    // too.
    const bool restricts = task.contexts.size() == 1 && control.use(Technique::magic_sets);
    const evaluate::MagicSets magic(
        task, restricts ? evaluate::learnable_predicates(task) : std::set<syntax::Signature>(),
        runtime.budget);
    const syntax::Program rules = magic.restrict(candidates.switched_program());
    const syntax::Program* programs[] = {&task.background, &magic.facts(), &rules};
    grounder_ = std::make_unique<ground::Grounder>(*task.symbols, programs, varying, runtime,
                                                   &task.background_memo, ground::Overflow::wrap);
  }

  const GroundContext& of(std::size_t example) {
    const task::ContextId context = task_.examples[example].context;
    if (const auto found = contexts_.find(context); found != contexts_.end()) return found->second;
    const syntax::Program* additions[] = {&task_.contexts[static_cast<std::size_t>(context)]};
    ground::Grounding grounding = grounder_->ground(additions, runtime_, ground::Overflow::wrap);
    return contexts_.try_emplace(context, std::move(grounding), *task_.symbols, switches_).first->second;
  }

 private:
  const task::Task& task_;
  base::Runtime runtime_;
  syntax::Signature switches_;
  std::unique_ptr<ground::Grounder> grounder_;
  std::map<task::ContextId, GroundContext> contexts_;
};

}  // namespace

struct ConflictSearch::State {
  const task::Task& task;
  Referee& referee;
  const Control& control;
  base::Runtime given;
  /// What goes wrong in the instances of a mere candidate is not the user's concern. The evaluator warns of
  /// the rest.
  base::Warnings unheard{};
  base::Runtime runtime{given.budget, given.workers, unheard};
  Candidates candidates{task, given};
  std::vector<Counterexample> counterexamples{};  ///< kept from one cost limit to the next

  Hypothesis hypothesis_of(const Choice& choice) const {
    Hypothesis hypothesis;
    for (const std::size_t index : choice) hypothesis.push_back(candidates.all()[index].rule);
    return hypothesis;
  }

  void add(const Counterexample& found, GroundContexts& contexts, JointProgram& joint) const {
    runtime.budget.check();
    if (task.examples[found.example].positive) {
      joint.require(found.example, contexts.of(found.example));
    } else {
      joint.refute(found.example, contexts.of(found.example), found.choice);
    }
  }

  /// Offers the model's hypothesis, and adds examples whose failure the model overlooks: those of the
  /// greatest penalty first, and more at a time as `known` grows. Returns whether there are any.
  bool add_overlooked(const solve::Model& model, GroundContexts& contexts, JointProgram& joint,
                      std::vector<Counterexample>& known) {
    const Choice choice = joint.choice_in(model);
    std::vector<std::size_t> overlooked = referee.judge(hypothesis_of(choice)).uncovered;
    if (referee.best_score() && referee.done()) return false;
    std::erase_if(overlooked, [&](std::size_t example) { return joint.accounts_for(example, model); });
    std::ranges::stable_sort(overlooked, std::greater(), [&](std::size_t example) {
      return task.examples[example].penalty == task::hard ? infinity : task.examples[example].penalty;
    });
    overlooked.resize(
        std::min(overlooked.size(), 1 + known.size() / control.tuning().examples_per_new_example));
    for (const std::size_t example : overlooked) {
      known.push_back({example, choice});
      add(known.back(), contexts, joint);
    }
    return !overlooked.empty();
  }

  /// `bound` holds for the hypotheses that are made of candidates and score less than `below`. Any other has
  /// a rule that is left out, or scores at least `below`.
  void raise_bound(Score bound, std::optional<Score> below) {
    bound = std::min({bound, candidates.least_left_out().value_or(infinity), below.value_or(infinity)});
    if (bound == infinity) {
      referee.prove_unsatisfiable();
    } else {
      referee.raise_lower_bound(bound);
    }
  }

  void find_least_score(GroundContexts& contexts) {
    JointProgram joint(task, candidates, Aim::least_score, runtime.budget);
    for (const Counterexample& known : counterexamples) add(known, contexts, joint);
    for (std::size_t example = 0; example < task.examples.size(); ++example) {
      const bool waits = !task.examples[example].positive || control.use(Technique::lazy_examples);
      if (!waits) add({example, {}}, contexts, joint);
    }
    solve::OptimizeOptions options;
    options.on_lower_bound = [&](Score bound) { raise_bound(bound, options.below); };
    for (std::int64_t effort = control.tuning().first_conflicts; !referee.done();) {
      options.below = referee.best_score();
      options.effort = effort;
      const solve::Optimum optimum = solve::optimize(joint.finish(), options, runtime);
      const Score least = optimum.best ? optimum.best->costs.front() : options.below.value_or(infinity);
      if (optimum.proved) raise_bound(least, options.below);
      if (optimum.best && add_overlooked(*optimum.best, contexts, joint, counterexamples)) continue;
      if (!referee.done() && referee.best_score().value_or(infinity) > least) {
        throw Disagreement(
            "the conflict-driven search and the final check disagree on the score of a hypothesis");
      }
      if (optimum.proved) return;
      effort = std::min(effort, infinity / control.tuning().effort_growth) * control.tuning().effort_growth;
    }
  }

  /// With bounded effort: a partial hypothesis claims nothing.
  void find_most_covered(GroundContexts& contexts) {
    JointProgram joint(task, candidates, Aim::most_covered, runtime.budget);
    std::vector<Counterexample> known = counterexamples;
    for (const Counterexample& counterexample : known) add(counterexample, contexts, joint);
    for (int round = 0; round < control.tuning().partial_rounds; ++round) {
      const solve::Optimum optimum =
          solve::optimize(joint.finish(), {.effort = control.tuning().first_conflicts}, runtime);
      if (!optimum.best || !add_overlooked(*optimum.best, contexts, joint, known)) return;
    }
  }
};

ConflictSearch::ConflictSearch(const task::Task& task, Referee& referee, const Control& control,
                               const base::Runtime& runtime)
    : state_(new State{task, referee, control, runtime}) {}

ConflictSearch::~ConflictSearch() = default;

void ConflictSearch::step() {
  State& state = *state_;
  const std::size_t before = state.candidates.all().size();
  state.candidates.raise_limit(state.referee.best_score());
  state.control.count_rules(state.candidates.all().size() - before, 0);
  state.referee.report_progress(state.candidates.limit());
  GroundContexts contexts(state.task, state.candidates, state.control, state.runtime);
  state.find_least_score(contexts);
  if (!state.referee.best_score()) state.find_most_covered(contexts);
}

}  // namespace surmise::learn::conflict
