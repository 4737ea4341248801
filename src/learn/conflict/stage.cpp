// A round checks the solver's hypothesis on the known negative examples first, which is cheap, and only then
// has the evaluator look at all examples.
#include "learn/conflict/stage.hpp"

#include <algorithm>
#include <map>

#include "learn/conflict/requirement.hpp"
#include "task/final_cost.hpp"

namespace surmise::learn::conflict {

Stage::Stage(const task::Task& task, Candidates& candidates, Known& known, Referee& referee,
             const Control& control, const base::Runtime& runtime)
    : task_(task),
      candidates_(candidates),
      known_(known.examples),
      referee_(referee),
      control_(control),
      runtime_(runtime),
      joint_(task, candidates.all(), runtime.budget),
      refuter_(task, candidates, joint_, control, runtime),
      optimizer_(joint_.program(), runtime, joint_.switches()),
      hopeful_([this](std::uint32_t candidate) {
        return candidate < is_hopeful_.size() && is_hopeful_[candidate];
      }),
      is_hopeful_(candidates.all().size(), true),
      losses_(candidates.all().size()),
      is_known_(task.examples.size()),
      orderings_(task, candidates, joint_, known.orderings, hopeful_, control, runtime),
      effort_(control.tuning().first_round_work) {
  if (task.bias.final_cost) charge_final_cost();
  for (const std::size_t example : known_) is_known_[example] = true;
  for (std::size_t example = 0; example < task.examples.size(); ++example) {
    if (is_known_[example] || !task.examples[example].positive || control.use(Technique::lazy_examples))
      continue;
    known_.push_back(example);
    is_known_[example] = true;
  }
  require(known_, hopeful_, joint_);
}

/// A trait holds if some candidate with it is used.
void Stage::charge_final_cost() {
  std::map<syntax::Symbol, std::size_t> numbers;
  std::vector<syntax::Symbol> traits;
  for (const CandidateRule& candidate : candidates_.all()) {
    for (const syntax::Symbol trait : candidate.rule.traits) {
      if (numbers.try_emplace(trait, traits.size()).second) traits.push_back(trait);
    }
  }
  task::FinalCost::Open open = task_.bias.final_cost->leave_open(traits, runtime_.budget);
  SwitchedProgram program{std::move(open.program)};
  for (std::uint32_t index = 0; index < candidates_.all().size(); ++index) {
    const Literal is_used = program.add_switch(index);
    for (const syntax::Symbol trait : candidates_.all()[index].rule.traits)
      program.add_rule(RuleKind::normal, open.traits[numbers[trait]], {&is_used, 1});
  }
  joint_.require_answer_set(joint_.truth(), program);
  size_ += size_of(program);
}

/// Rules out for good the candidates whose cost and loss reach the best score.
void Stage::exclude_hopeless_candidates() {
  for (std::uint32_t index = 0; index < is_hopeful_.size(); ++index) {
    const CandidateRule& candidate = candidates_.all()[index];
    // Pricing and the known examples may have seen the same penalties, so the two losses do not add up.
    const Score loss = std::max(candidate.loss, losses_[index]);
    if (!is_hopeful_[index] || candidate.rule.cost + loss < best_score()) continue;
    is_hopeful_[index] = false;
    joint_.require_any(joint_.is_used(index), {});
  }
}

void Stage::note_losses(std::size_t example, const SwitchedProgram& requirement) {
  const Score penalty = task_.examples[example].penalty;
  for (const std::uint32_t candidate : fatal_candidates(requirement)) {
    if (control_.use(Technique::fatal_rules))
      losses_[candidate] = capped_sum(losses_[candidate], loss_for(penalty));
  }
}

/// Adds the positive ones among the examples. Their programs are made in parallel, a few at a time.
void Stage::require(std::span<const std::size_t> examples, const Pool::Filter& wanted, JointProgram& joint) {
  std::vector<std::size_t> positives;
  std::ranges::copy_if(examples, std::back_inserter(positives),
                       [&](std::size_t example) { return task_.examples[example].positive; });
  candidates_.contexts().prepare(positives);
  constexpr std::size_t at_a_time = 16;
  for (std::size_t first = 0; first < positives.size(); first += at_a_time) {
    std::vector<SwitchedProgram> programs(std::min(at_a_time, positives.size() - first));
    runtime_.workers.for_each(programs.size(), [&](std::size_t i) {
      programs[i] = requirement_of(task_, candidates_.outlook_of(positives[first + i]), candidates_.pool(),
                                   wanted, Costs::wrong_atoms, runtime_.budget);
    });
    for (std::size_t i = 0; i < programs.size(); ++i) {
      joint.require_answer_set(joint.is_covered(positives[first + i]), programs[i]);
      size_ += size_of(programs[i]);
      if (&joint == &joint_) note_losses(positives[first + i], programs[i]);
    }
    exclude_hopeless_candidates();
  }
}

void Stage::round() {
  exclude_hopeless_candidates();
  const solve::IncrementalOptimizer::Answer answer = optimizer_.search(referee_.best_score(), effort_);
  bound_ = std::max(bound_, std::min(answer.lower, best_score()));

  if (answer.best) {
    const solve::Model model = without_needless_free_rules(*answer.best);
    if (!learn_from(model) && !referee_.done() && best_score() > model.costs.front())
      throw Disagreement(
          "the conflict-driven search and the final check disagree on the score of a hypothesis");
  }
  if (answer.proved || referee_.done()) return;
  make_known(further_examples());
  effort_ = std::min(effort_ * 2, infinity);
}

/// Few examples leave room for many poor hypotheses, and most of the few may be those with wrong labels. So a
/// hard question gets further examples, failed or not, for about the work that it has taken. Hard ones are
/// left out if some example is negative: the question is then hard for its counterexamples, and they would
/// only slow it.
std::vector<std::size_t> Stage::further_examples() const {
  const bool takes_hard_ones = std::ranges::all_of(task_.examples, &task::Example::positive);
  const std::size_t count =
      examples_for(static_cast<std::size_t>(effort_ / control_.tuning().work.ground_item));
  std::vector<std::size_t> further;
  for (std::size_t example = 0; example < is_known_.size() && further.size() < count; ++example) {
    if (!is_known_[example] && (takes_hard_ones || task_.examples[example].penalty != task::hard))
      further.push_back(example);
  }
  return further;
}

/// How many examples like the known ones make the joint program grow by `size`.
std::size_t Stage::examples_for(std::size_t size) const {
  return size / (1 + size_of(joint_.program()) / (known_.size() + 1));
}

void Stage::make_known(std::span<const std::size_t> examples) {
  for (const std::size_t example : examples) is_known_[example] = true;
  known_.insert(known_.end(), examples.begin(), examples.end());
  require(examples, hopeful_, joint_);
  if (!examples.empty()) solved_at_ = optimizer_.work();
}

/// The score does not keep a rule that costs nothing out of a model, so each is tried without.
solve::Model Stage::without_needless_free_rules(solve::Model model) {
  for (const std::uint32_t tried : joint_.choice_in(model)) {
    if (candidates_.all()[tried].rule.cost > 0 || !model.holds(joint_.is_used(tried))) continue;
    std::vector<Literal> assumptions{~joint_.is_used(tried)};
    for (std::uint32_t candidate = 0; candidate < candidates_.all().size(); ++candidate) {
      if (!model.holds(joint_.is_used(candidate))) assumptions.push_back(~joint_.is_used(candidate));
    }
    for (const ground::Cost& cost : joint_.program().costs) {
      if (!model.holds(cost.literal)) assumptions.push_back(~cost.literal);
    }
    if (std::optional<solve::Model> smaller = optimizer_.find(assumptions)) model = std::move(*smaller);
  }
  return model;
}

/// Returns whether the model has overlooked a failure, which now rules it out.
bool Stage::learn_from(const solve::Model& model) {
  const auto negatives_among = [&](std::vector<std::size_t> examples) {
    std::erase_if(examples, [&](std::size_t example) {
      return task_.examples[example].positive || !model.holds(joint_.is_covered(example));
    });
    return examples;
  };
  if (refuter_.refute(negatives_among(known_), model, hopeful_) > 0) return true;

  evaluate::Assessment assessment = judge(model);
  if (referee_.best_score() && referee_.done()) return false;
  const std::vector<std::size_t> overlooked = overlooked_by(model, std::move(assessment.uncovered));
  const std::vector<std::size_t> negatives = negatives_among(overlooked);

  if (refuter_.refute(negatives, model, hopeful_) < negatives.size())
    throw Disagreement("the conflict-driven search and the final check disagree on a negative example");
  make_known(overlooked);
  return orderings_.learn_from(std::move(assessment.unmet), model) || !overlooked.empty();
}

/// Offers the model's hypothesis.
evaluate::Assessment Stage::judge(const solve::Model& model) {
  std::vector<CandidateRule> chosen;
  for (const std::uint32_t index : joint_.choice_in(model)) chosen.push_back(candidates_.all()[index]);
  work_ +=
      (std::ssize(task_.examples) + std::ssize(task_.orderings)) * control_.tuning().work.evaluated_world;
  return referee_.judge(hypothesis_of(task_, std::move(chosen)));
}

/// Some of the unknown examples that the model's hypothesis fails: those of the greatest penalty first, the
/// smallest among those, and more at a time as the known ones grow.
std::vector<std::size_t> Stage::overlooked_by(const solve::Model& model, std::vector<std::size_t> uncovered) {
  const Tuning& tuning = control_.tuning();
  std::vector<std::size_t> overlooked = std::move(uncovered);
  std::erase_if(overlooked, [&](std::size_t example) {
    return is_known_[example] || !model.holds(joint_.is_covered(example));
  });
  const GroundContexts& contexts = candidates_.contexts();
  std::ranges::stable_sort(overlooked, {}, [&](std::size_t example) {
    const Score penalty = task_.examples[example].penalty;
    return std::pair(-loss_for(penalty),
                     contexts.is_prepared(example) ? contexts.of(example).program.atom_count : UINT32_MAX);
  });
  // The joint program may grow by as much as takes the solver's work since it last did.
  const auto repaid = static_cast<std::size_t>((optimizer_.work() - solved_at_) / tuning.work.ground_item);
  const std::size_t more = std::max(known_.size() / tuning.examples_per_new_example,
                                    examples_for(std::max(tuning.least_round_growth, repaid)));
  overlooked.resize(std::min(overlooked.size(), known_.empty() ? 1 : 1 + more));
  return overlooked;
}

Score Stage::bound_beyond(Work effort) {
  const Score least = candidates_.least_left_out();
  const bool has_positives =
      std::ranges::any_of(known_, [&](std::size_t example) { return task_.examples[example].positive; });
  if (least >= best_score() || !referee_.best_score() || candidates_.stand_ins().empty() || !has_positives ||
      !control_.use(Technique::stand_ins))
    return least;

  std::vector<CandidateRule> all = candidates_.all();
  const std::size_t first_stand_in = all.size();
  all.insert(all.end(), candidates_.stand_ins().begin(), candidates_.stand_ins().end());
  JointProgram joint(task_, all, runtime_.budget);
  std::vector<Literal> stand_ins;
  for (std::uint32_t candidate = 0; candidate < all.size(); ++candidate) {
    if (candidate >= first_stand_in) stand_ins.push_back(joint.is_used(candidate));
  }
  joint.require_any(joint.truth(), std::move(stand_ins));
  require(
      known_, [&](std::uint32_t candidate) { return candidate >= first_stand_in || hopeful_(candidate); },
      joint);
  solve::IncrementalOptimizer optimizer(joint.program(), runtime_, joint.switches());
  const Score bound = optimizer.search(referee_.best_score(), effort).lower;
  work_ += optimizer.work();
  return std::max(least, std::min(bound, candidates_.least_switched_left_out()));
}

Work Stage::work() const {
  return work_ + static_cast<Work>(size_) * control_.tuning().work.ground_item + refuter_.work() +
         orderings_.work() + optimizer_.work();
}

}  // namespace surmise::learn::conflict
