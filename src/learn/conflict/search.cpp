// The general path. At each cost limit the solver picks the best hypothesis for a few examples, the
// evaluator finds examples that it fails on, and those join the few. Leaving examples out only lowers
// the optimum, so each round gives a lower bound, and a round without news gives the optimum itself.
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

constexpr Score infinite = std::numeric_limits<Score>::max();
/// In conflicts. A round that runs out still has an answer to check, and so keeps the search anytime.
constexpr std::int64_t first_effort = 2000;
constexpr int partial_rounds = 6;

/// An example, and the hypothesis that was found to fail on it.
struct Counterexample {
  std::size_t example;
  Choice choice;
};

/// The contexts, each grounded with all candidates when an example first needs it.
class GroundContexts {
 public:
  GroundContexts(const task::Task& task, const Candidates& candidates, const base::Runtime& runtime)
      : task_(task), runtime_(runtime), switches_(candidates.switch_predicate()) {
    std::set<syntax::Signature> varying;
    for (const syntax::Program& context : task.contexts) syntax::add_defined(*task.symbols, context, varying);
    const evaluate::MagicSets magic(task, task.contexts.size() == 1 ? evaluate::learnable_predicates(task)
                                                                    : std::set<syntax::Signature>());
    const syntax::Program rules = magic.restrict(candidates.switched_program());
    const syntax::Program* programs[] = {&task.background, &magic.facts(), &rules};
    grounder_ =
        std::make_unique<ground::Grounder>(*task.symbols, programs, varying, runtime, &task.background_memo);
  }

  const GroundContext& of(std::size_t example) {
    const task::ContextId context = task_.examples[example].context;
    if (const auto found = contexts_.find(context); found != contexts_.end()) return found->second;
    const syntax::Program* additions[] = {&task_.contexts[static_cast<std::size_t>(context)]};
    return contexts_.try_emplace(context, grounder_->ground(additions, runtime_), *task_.symbols, switches_)
        .first->second;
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
  base::Runtime runtime;
  Candidates candidates{task, runtime};
  std::vector<Counterexample> counterexamples{};  ///< kept from one cost limit to the next
  bool limit_finished = true;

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

  /// Offers the model's hypothesis, and adds examples whose failure the model overlooks: the dearest
  /// first, and more at a time as `known` grows. Returns whether there are any.
  bool add_overlooked(const solve::Model& model, GroundContexts& contexts, JointProgram& joint,
                      std::vector<Counterexample>& known) {
    const Choice choice = joint.choice_in(model);
    std::vector<std::size_t> overlooked = referee.judge(hypothesis_of(choice)).uncovered;
    if (referee.best_score() && referee.done()) return false;
    std::erase_if(overlooked, [&](std::size_t example) { return joint.accounts_for(example, model); });
    std::ranges::stable_sort(overlooked, std::greater(), [&](std::size_t example) {
      return task.examples[example].penalty == task::hard ? infinite : task.examples[example].penalty;
    });
    overlooked.resize(std::min(overlooked.size(), 1 + known.size() / 3));
    for (const std::size_t example : overlooked) {
      known.push_back({example, choice});
      add(known.back(), contexts, joint);
    }
    return !overlooked.empty();
  }

  /// `bound` holds for the hypotheses made of candidates; any other has a rule that is left out.
  void raise_bound(Score bound) {
    bound = std::min(
        {bound, candidates.least_left_out().value_or(infinite), referee.best_score().value_or(infinite)});
    if (bound == infinite) {
      referee.prove_unsatisfiable();
    } else {
      referee.raise_lower_bound(bound);
    }
  }

  void find_least_score(GroundContexts& contexts) {
    JointProgram joint(task, candidates, Aim::least_score, runtime.budget);
    for (const Counterexample& known : counterexamples) add(known, contexts, joint);
    solve::OptimizeOptions options;
    options.on_lower_bound = [this](Score bound) { raise_bound(bound); };
    for (std::int64_t effort = first_effort; !referee.done();) {
      options.below = referee.best_score();
      options.effort = effort;
      const solve::Optimum optimum = solve::optimize(joint.finish(), options, runtime);
      const Score least = optimum.best ? optimum.best->costs.front() : options.below.value_or(infinite);
      if (optimum.proved) raise_bound(least);
      if (optimum.best && add_overlooked(*optimum.best, contexts, joint, counterexamples)) continue;
      if (!referee.done() && referee.best_score().value_or(infinite) > least) {
        throw std::logic_error("the general search and the evaluator disagree on a score");
      }
      if (optimum.proved) return;
      effort = std::min(effort, infinite / 4) * 4;
    }
  }

  /// With bounded effort: a partial hypothesis claims nothing.
  void find_most_covered(GroundContexts& contexts) {
    JointProgram joint(task, candidates, Aim::most_covered, runtime.budget);
    std::vector<Counterexample> known = counterexamples;
    for (const Counterexample& counterexample : known) add(counterexample, contexts, joint);
    for (int round = 0; round < partial_rounds; ++round) {
      const solve::Optimum optimum = solve::optimize(joint.finish(), {.effort = first_effort}, runtime);
      if (!optimum.best || !add_overlooked(*optimum.best, contexts, joint, known)) return;
    }
  }
};

ConflictSearch::ConflictSearch(const task::Task& task, Referee& referee, const base::Runtime& runtime)
    : state_(new State{task, referee, runtime}) {}

ConflictSearch::~ConflictSearch() = default;

void ConflictSearch::step() {
  State& state = *state_;
  if (state.limit_finished) state.candidates.raise_limit(state.referee.best_score());
  state.limit_finished = false;
  state.referee.report_progress(state.candidates.limit(), state.candidates.all().size());
  GroundContexts contexts(state.task, state.candidates, state.runtime);
  state.find_least_score(contexts);
  if (!state.referee.best_score()) state.find_most_covered(contexts);
  state.limit_finished = true;
}

}  // namespace surmise::learn::conflict
