// Takes the orderings of the greatest penalty first, and more at a time as the conditions grow.
#include "learn/conflict/orderings.hpp"

#include <algorithm>
#include <array>

#include "learn/conflict/referee.hpp"
#include "learn/conflict/requirement.hpp"
#include "solve/comparison.hpp"
#include "syntax/arithmetic.hpp"

namespace surmise::learn::conflict {

OrderingLearner::OrderingLearner(const task::Task& task, Candidates& candidates, JointProgram& joint,
                                 std::vector<std::size_t>& known, const Pool::Filter& wanted,
                                 const Control& control, const base::Runtime& runtime)
    : task_(task),
      candidates_(candidates),
      joint_(joint),
      known_(known),
      wanted_(wanted),
      control_(control),
      runtime_(runtime) {
  for (const std::size_t ordering : known) require(task.orderings[ordering], joint.is_met(ordering));
}

bool OrderingLearner::learn_from(std::vector<std::size_t> unmet, const solve::Model& model) {
  std::erase_if(unmet, [&](std::size_t ordering) { return !model.holds(joint_.is_met(ordering)); });
  std::ranges::stable_sort(unmet, std::greater(),
                           [&](std::size_t ordering) { return loss_for(task_.orderings[ordering].penalty); });
  const Tuning& tuning = control_.tuning();
  const std::size_t least = 1 + conditions_ / tuning.examples_per_new_example;
  const std::size_t enough = size_ + tuning.least_round_growth;
  const Choice choice = joint_.choice_in(model);
  for (std::size_t i = 0; i < unmet.size() && (i < least || size_ < enough); ++i) {
    const task::Ordering& ordering = task_.orderings[unmet[i]];
    if (!ordering.is_brave) {
      refute(ordering, joint_.is_met(unmet[i]), choice);
    } else if (std::ranges::count(known_, unmet[i]) == 0) {
      require(ordering, joint_.is_met(unmet[i]));
      known_.push_back(unmet[i]);
    } else {
      throw Disagreement("the conflict-driven search and the final check disagree on a brave ordering");
    }
  }
  return !unmet.empty();
}

void OrderingLearner::require(const task::Ordering& ordering, Literal is_met) {
  const std::array examples{ordering.left, ordering.right};
  candidates_.contexts().prepare(examples);
  std::array<SwitchedProgram, 2> sides;
  runtime_.workers.for_each(2, [&](std::size_t side) {
    sides[side] = requirement_of(task_, candidates_.outlook_of(examples[side]), candidates_.pool(), wanted_,
                                 Costs::preferences, runtime_.budget);
  });
  joint_.require_pair(is_met, sides[0], ordering.relation, sides[1]);
  ++conditions_;
  size_ += size_of(sides[0]) + size_of(sides[1]);
}

/// The answer sets of the hypothesis that fit the example, with their costs. The context's atoms come first.
ground::Program OrderingLearner::fitting_under(const Choice& choice, std::size_t example) {
  const GroundContext& context = candidates_.contexts().of(example);
  const auto is_chosen = [&](std::uint32_t candidate) {
    return std::ranges::binary_search(choice, candidate);
  };
  SwitchedProgram switched = context.program;
  candidates_.pool().instantiate(context.tables, {}, nullptr, is_chosen, switched);
  candidates_.pool().add_preferences(context, {}, is_chosen, switched);
  const std::optional<std::vector<Literal>> misfits = misfits_of(task_.examples[example], context);
  if (!misfits) switched.add_rule(RuleKind::constraint, {}, {});
  for (const Literal literal : misfits.value_or(std::vector<Literal>())) forbid(switched, literal);
  size_ += size_of(switched);
  return under(choice, switched);
}

void OrderingLearner::refute(const task::Ordering& ordering, Literal is_met, const Choice& choice) {
  const std::array examples{ordering.left, ordering.right};
  candidates_.contexts().prepare(examples);
  ++conditions_;
  std::array programs{fitting_under(choice, ordering.left), fitting_under(choice, ordering.right)};
  // Only an answer set of the shifted rules can be followed. Each of those is one of the whole program.
  const bool has_disjunctions = !programs[0].disjunctions.empty() || !programs[1].disjunctions.empty();
  for (ground::Program& program : programs) program.disjunctions.clear();
  const auto pair =
      solve::find_pair(programs[0], syntax::opposite(ordering.relation), programs[1], runtime_.budget);
  if (!pair && has_disjunctions) return rule_out(choice, is_met);
  if (!pair)
    throw Disagreement("the conflict-driven search and the final check disagree on a cautious ordering");

  const std::array answer_sets{&pair->first.atoms, &pair->second.atoms};
  std::array<SwitchedProgram, 2> sides;
  runtime_.workers.for_each(2, [&](std::size_t side) {
    const GroundContext& context = candidates_.contexts().of(examples[side]);
    const std::vector<Literal> misfits =
        misfits_of(task_.examples[examples[side]], context).value_or(std::vector<Literal>());
    sides[side] = counterexample_of(context, *answer_sets[side], misfits, candidates_.pool(), wanted_,
                                    Costs::preferences, control_, runtime_.budget);
  });
  joint_.require_violation_or(is_met, sides[0], ordering.relation, sides[1]);
  size_ += size_of(sides[0]) + size_of(sides[1]);
}

/// The weakest lesson, for a pair that only a head cycle allows: this one hypothesis does not meet the
/// ordering.
void OrderingLearner::rule_out(const Choice& choice, Literal is_met) {
  std::vector<Literal> changes(joint_.switches().begin(), joint_.switches().end());
  for (const std::uint32_t candidate : choice) changes[candidate] = ~changes[candidate];
  joint_.require_any(is_met, std::move(changes));
}

}  // namespace surmise::learn::conflict
