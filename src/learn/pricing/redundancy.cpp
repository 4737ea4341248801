// Compares the states of a rule and its prefixes first, and asks a query only where they cannot tell.
#include "learn/pricing/redundancy.hpp"

#include <algorithm>

#include "task/filter.hpp"

namespace surmise::learn::pricing {
namespace {

/// Whether the refinement brings a variable into an input slot.
bool brings_input(const task::Mode& mode, const space::Refinement& refinement) {
  const Variable* argument = refinement.arguments.data();
  return std::ranges::any_of(mode.slots, [&](const task::Slot& slot) {
    if (slot.kind == task::SlotKind::constant) return false;
    return *argument++ >= space::fresh && slot.kind == task::SlotKind::input;
  });
}

/// Whether a literal of the mode may stand after a literal that passed over one of its variables.
bool can_come_back(const task::Bias& bias, const task::Mode& mode) {
  if (mode.kind == task::ModeKind::comparison) return true;
  const auto constants = std::ranges::count(mode.slots, task::SlotKind::constant, &task::Slot::kind);
  return mode.max_negative != 0 && (bias.guards || std::ssize(mode.slots) - constants >= 2);
}

}  // namespace

RedundancyTest::RedundancyTest(CoverageTester& tester, const Tracker& tracker,
                               const space::PartialRule& partial, const base::Budget& budget)
    : problem_(tester.problem()),
      tester_(tester),
      tracker_(tracker),
      partial_(partial),
      control_(problem_.control),
      scratch_(*problem_.grammar, problem_.values, problem_.control, budget),
      implications_(problem_, budget) {
  const task::Bias& bias = problem_.task.bias;
  can_drop_literals_ = bias.cost_model == task::CostModel::literals && !problem_.has_false_symmetry &&
                       (!bias.filter || bias.filter->is_hereditary()) && !bias.safe_without_guards &&
                       bias.excluded.empty();
  is_depth_first_ =
      std::ranges::none_of(bias.bodies, [&](const task::Mode& mode) { return can_come_back(bias, mode); });
}

bool RedundancyTest::applies_to(const HeadObjective& objective) const {
  return can_drop_literals_ && tester_.hopeful() == Reading::certain &&
         problem_.heads[objective.head->form].lenient.empty();
}

/// Whether the prefixes of these lengths derive the same followed points that hurt.
bool RedundancyTest::same_harm(const HeadObjective& objective, std::size_t literals,
                               std::size_t other_literals) const {
  return std::ranges::equal(tracker_.state(literals).subspan(objective.harmful_word),
                            tracker_.state(other_literals).subspan(objective.harmful_word));
}

/// Whether the last literal gives no earlier variable its values, and removes no followed point that hurts.
bool RedundancyTest::may_drop_last(const HeadObjective& objective, const Node& parent) const {
  const std::size_t length = partial_.body().size();
  return (partial_.refinements().back()->old & parent.unbound) == 0 &&
         same_harm(objective, length - 1, length);
}

bool RedundancyTest::last_is_redundant(const HeadObjective& objective, Node& parent) {
  const space::Refinement& last = *partial_.refinements().back();
  const bool is_constraint =
      problem_.grammar->head_mode(objective.head->form).kind == task::ModeKind::constraint;
  const int least_length = std::max(problem_.task.bias.min_body, is_constraint ? 1 : 0);
  if (!applies_to(objective) || std::ssize(partial_.body()) <= least_length) return false;
  if (last.brings != 0 || !may_drop_last(objective, parent)) return false;

  // A literal on the head's variables alone is a test of the point, so the states have told the whole story.
  const bool tests_head = last.old >> partial_.head().variables.size() == 0;
  if (tests_head && objective.follows_forbidden) return control_.use(Technique::redundant_literals);

  space::Placed opposite = partial_.body().back();
  opposite.negated = !opposite.negated;
  const bool removes_witness =
      parent.witnesses.survive(opposite, partial_.variables().size(), tester_, scratch_, nullptr);
  return !removes_witness && last_removes_no_harm(parent) && control_.use(Technique::redundant_literals);
}

/// Whether the last literal can be satisfied under every binding by which the parent derives a point that
/// hurts. It asks whether the parent, with the opposite of that literal, still derives one. `may_drop_last`
/// must hold.
bool RedundancyTest::last_removes_no_harm(Node& parent) {
  const space::Refinement& last = *partial_.refinements().back();
  literals_.assign(partial_.body().begin(), partial_.body().end());
  space::Placed& opposite = literals_.back();
  opposite.negated = !opposite.negated;
  opposite.variables = last.old;
  std::replace_copy_if(
      last.arguments.begin(), last.arguments.begin() + last.arity, opposite.arguments.begin(),
      [](Variable argument) { return argument >= space::fresh; }, join::Query::nothing);
  const RuleView rule{&partial_.head(), literals_, partial_.variables()};
  if (implications_.refute(rule)) return true;
  Binding witness{};
  if (tester_.finds_forbidden(rule, witness)) {
    if (control_.is_on(Technique::witnesses))
      parent.witnesses.add(witness, partial_.variables().size() - last.brings);
    return false;
  }
  const bool tests_head = last.old >> partial_.head().variables.size() == 0;
  return tests_head || !tester_.reaches(rule, *problem_.heads[partial_.head().form].harmful, witness);
}

VariableSet RedundancyTest::awaited_variables(const HeadObjective& objective, std::deque<Node>& path) {
  const auto is_in_head = [&](task::TypeId type) {
    return std::ranges::count(partial_.head().variables, type) != 0;
  };
  if (!is_depth_first_) return 0;
  const space::Refinement& last = *partial_.refinements().back();
  const VariableSet brought = ~join::first_variables(partial_.variables().size() - last.brings);
  if (brings_input(problem_.grammar->body_mode(last.form), last) &&
      control_.use(Technique::dangling_literals))
    return brought;
  if (!applies_to(objective) || !std::ranges::all_of(problem_.task.bias.single_variable_types, is_in_head))
    return 0;
  const std::size_t length = partial_.body().size();
  Node& parent = path[length - 1];
  const Node& node = path[length];

  // The opposite of a literal can say "for no value" only of variables that it holds once, and that need no
  // guard.
  const auto fresh_arguments = std::count_if(last.arguments.begin(), last.arguments.begin() + last.arity,
                                             [](Variable argument) { return argument >= space::fresh; });
  const bool dangles = last.brings != 0 && last.old != 0 && fresh_arguments == last.brings &&
                       problem_.bodies[last.form].implies_guards;
  // A literal that has removed a witness is not redundant, which spares the query.
  if (dangles && node.witnesses.size() >= parent.witnesses.size() && may_drop_last(objective, parent) &&
      last_removes_no_harm(parent) && control_.use(Technique::dangling_literals)) {
    return brought;
  }

  const compile::HeadPoints& points = problem_.heads[objective.head->form];
  const bool follows_all_harm =
      objective.follows_forbidden || points.forbidden->size() + points.strict->size() == 0;
  const std::size_t start = tracker_.component_start(length);
  const bool is_fed = std::ranges::none_of(partial_.body().subspan(start), [&](const space::Placed& literal) {
    return (literal.variables & node.unbound) != 0;
  });
  if (follows_all_harm && is_fed && path[start].unbound == node.unbound &&
      same_harm(objective, start, length) && control_.use(Technique::redundant_components)) {
    return ~join::first_variables(partial_.head().variables.size());
  }
  return 0;
}

}  // namespace surmise::learn::pricing
