#include "space/partial_rule.hpp"

#include <algorithm>
#include <bit>

#include "task/modes.hpp"
#include "task/scoring.hpp"

namespace surmise::space {
namespace {

Literal literal_of(const task::Mode& mode, const Form& form, const Arguments& arguments, bool negated) {
  Literal literal{form.mode, negated};
  std::size_t constant = 0;
  std::size_t variable = 0;
  for (std::size_t i = 0; i < mode.slots.size(); ++i) {
    const bool is_constant = mode.slots[i].kind == task::SlotKind::constant;
    literal.arguments[i] = is_constant ? form.constants[constant++] : arguments[variable++];
  }
  return literal;
}

}  // namespace

PartialRule::PartialRule(const Grammar& grammar, const task::Scorer* scorer)
    : grammar_(grammar), bias_(grammar.bias()), scorer_(scorer), uses_(grammar.counters()) {
  int invented = 0;
  for (const task::Mode& mode : bias_.heads) invented = std::max(invented, mode.invented);
  std::optional<Score> cheapest;
  for (const task::Mode& mode : bias_.bodies) {
    invented = std::max(invented, mode.invented);
    has_propositions_ |= mode.slots.empty();
    has_parts_ |= mode.part != task::Part::body;
    has_conditions_ |= mode.part == task::Part::condition;
    if (mode.part == task::Part::element) continue;
    has_inputs_ |= std::ranges::count(mode.slots, task::SlotKind::input, &task::Slot::kind) != 0;
    if (const std::optional<Score> cost = task::least_literal_cost(bias_, mode)) {
      cheapest = std::min(cheapest.value_or(*cost), *cost);
    }
  }
  cheapest_literal_ = cheapest.value_or(0);
  has_parts_ |= bias_.has_heads(task::ModeKind::weak);
  has_numeric_types_ = std::ranges::any_of(bias_.types, &task::Type::numeric);
  invented_.resize(invented + 1);
  if (bias_.filter) filter_.emplace(grammar);
}

void PartialRule::start(const Head& head) {
  while (!body_.empty()) pop();
  head_ = &head;
  const task::Mode& mode = grammar_.head_mode(head.form);
  elements_wanted_ = mode.choice.elements;
  const Score literals =
      Score{task::body_limit(bias_, mode)} * (elements_wanted_ > 0 && has_conditions_ ? 2 : 1);
  room_ = static_cast<int>(std::min({literals, bias_.max_length - task::head_length(mode),
                                     Score{task::unlimited - task::most_elements}})) +
          mode.choice.elements;
  variable_count_ = head.variables.size();
  std::ranges::copy(head.variables, types_.begin());
  usage_.fill({});
  const Form& form = grammar_.head_forms()[head.form];
  for (std::size_t i = 0; i < form.types.size(); ++i) ++usage_[head.arguments[i]].positions;
  only_head_ = (VariableSet{1} << variable_count_) - 1;
  only_once_ = 0;
  outputs_ = only_head_;
  optional_ = 0;
  const Variable* argument = head.arguments.data();
  for (const task::Slot& slot : mode.slots) {
    if (slot.kind == task::SlotKind::constant) continue;
    const VariableSet variable = VariableSet{1} << *argument++;
    if (slot.kind != task::SlotKind::output) outputs_ &= ~variable;
    if (slot.is_optional) optional_ |= variable;
  }
  std::ranges::fill(invented_, Invented{});
  invented_uses_ = mode.invented != 0 ? 1 : 0;
  invented_[mode.invented] = {form.atom, invented_uses_};
  tallies_.assign(1, head_tally());
  ordering_counts_.clear();
}

bool PartialRule::has_room_for(const Refinement& refinement) const {
  if (!has_numeric_types_) {
    return static_cast<int>(variable_count_ + refinement.brings) <=
           std::min(bias_.max_variables, task::most_variables);
  }
  std::array<task::TypeId, task::most_slots> brought{};
  for (std::size_t i = 0; i < refinement.arity; ++i) {
    if (refinement.arguments[i] >= fresh)
      brought[refinement.arguments[i] - fresh] = grammar_.body_forms()[refinement.form].types[i];
  }
  return has_room(bias_, variables(), std::span(brought).first(refinement.brings));
}

/// Whether the rule has such a part, with room for one more literal.
bool PartialRule::has_place_for(const Refinement& refinement, task::Part part) const {
  const task::Mode& head = grammar_.head_mode(head_->form);
  if ((part == task::Part::weak_body) != (head.kind == task::ModeKind::weak)) return false;
  const auto held =
      std::ranges::count_if(body_, [&](const Placed& literal) { return part_of(literal) == part; });
  if (part == task::Part::element)
    return held < head.choice.elements &&
           (!bias_.one_choice_variable || variable_count_ + refinement.brings <= 1);
  return held < task::body_limit(bias_, head) &&
         (part != task::Part::condition || refinement.element < elements_wanted_);
}

/// For a refinement that brings no variable. Two elements may each have the same condition.
bool PartialRule::repeats_an_atom(const Refinement& refinement) const {
  const Form& form = grammar_.body_forms()[refinement.form];
  const task::Mode& mode = bias_.bodies[form.mode];
  if (!bias_.head_in_own_body && form.atom == grammar_.head_forms()[head_->form].atom &&
      refinement.arguments == head_->arguments)
    return true;
  const auto is_symmetric = [&](const Placed& other) {
    return mode.symmetric && grammar_.body_mode(other.form).symmetric;
  };
  return std::ranges::any_of(body_, [&](const Placed& other) {
    return other.variables == refinement.old && grammar_.body_forms()[other.form].atom == form.atom &&
           (other.arguments == refinement.arguments || (refinement.arity == 2 && is_symmetric(other))) &&
           (other.element == refinement.element || part_of(other) != task::Part::condition);
  });
}

bool PartialRule::admits(const Refinement& refinement) const {
  if (!has_room_for(refinement)) return false;
  const Form& form = grammar_.body_forms()[refinement.form];
  const task::Mode& mode = bias_.bodies[form.mode];
  if (has_parts_ && !has_place_for(refinement, mode.part)) return false;
  const std::array<int, 2>& uses = uses_[form.counter];
  if (uses[refinement.negated] >= (refinement.negated ? mode.max_negative : mode.max_positive)) return false;
  if (uses[0] + uses[1] >= mode.recall) return false;
  if (mode.invented != 0) {
    const Invented& invented = invented_[mode.invented];
    if (invented.uses != 0 && invented.atom != form.atom) return false;
    if (!bias_.recursive_invention && mode.invented <= grammar_.head_mode(head_->form).invented) return false;
  }
  if (filter_ && !filter_admits(refinement)) return false;
  if (refinement.brings != 0) {
    // The head or the first literal brings the one variable of such a type.
    for (const task::TypeId type : bias_.single_variable_types) {
      VariableSet of_type = 0;
      for (std::size_t i = 0; i < refinement.arity; ++i) {
        if (form.types[i] == type && refinement.arguments[i] >= fresh)
          of_type |= VariableSet{1} << refinement.arguments[i];
      }
      if (std::popcount(of_type) + std::ranges::count(variables(), type) > 1) return false;
    }
    return true;
  }
  return !repeats_an_atom(refinement);
}

bool PartialRule::filter_admits(const Refinement& refinement) const {
  const Placed literal{refinement.form, refinement.old, refinement.arguments, refinement.arity,
                       refinement.negated};
  return !filter_ || filter_->passes(task::Filter::Stage::literal, *head_, {&literal, 1});
}

bool PartialRule::may_pass_filter() const {
  if (!filter_) return true;
  // What one literal can break, the head alone may have broken already.
  if (body_.empty() && !filter_->passes(task::Filter::Stage::literal, *head_, body_)) return false;
  return filter_->passes(task::Filter::Stage::prefix, *head_, body_);
}

bool PartialRule::passes_filter() const {
  if (bias_.safe_without_guards && unbound_by_body((VariableSet{1} << variable_count_) - 1) != 0)
    return false;
  if (!grammar_.excluded().empty()) {
    const Rule own = rule();
    if (std::ranges::any_of(grammar_.excluded(),
                            [&](const Rule& other) { return are_variants(bias_, own, other); }))
      return false;
  }
  return !filter_ || (may_pass_filter() && filter_->passes(task::Filter::Stage::whole, *head_, body_));
}

Placed PartialRule::place(const Refinement& refinement) const {
  Placed literal{refinement.form,  refinement.old,     refinement.arguments,
                 refinement.arity, refinement.negated, refinement.element};
  for (std::size_t i = 0; i < refinement.arity && refinement.brings != 0; ++i) {
    if (literal.arguments[i] < fresh) continue;
    literal.arguments[i] = static_cast<Variable>(literal.arguments[i] - fresh + variable_count_);
    literal.variables |= VariableSet{1} << literal.arguments[i];
  }
  return literal;
}

void PartialRule::push(const Refinement& refinement, const Tally& tally) {
  const Placed literal = place(refinement);
  for (std::size_t i = 0; i < refinement.arity; ++i) {
    types_[literal.arguments[i]] = grammar_.body_forms()[refinement.form].types[i];
  }
  variable_count_ += refinement.brings;
  count(literal, 1);
  body_.push_back(literal);
  refinements_.push_back(&refinement);
  tallies_.push_back(tally);
}

void PartialRule::pop() {
  count(body_.back(), -1);
  variable_count_ -= refinements_.back()->brings;
  body_.pop_back();
  refinements_.pop_back();
  tallies_.pop_back();
  if (ordering_counts_.size() > body_.size() + 1) ordering_counts_.pop_back();
}

void PartialRule::count(const Placed& literal, int change) {
  const Form& form = grammar_.body_forms()[literal.form];
  uses_[form.counter][literal.negated] += change;
  if (const int index = bias_.bodies[form.mode].invented; index != 0) {
    invented_[index] = {form.atom, invented_[index].uses + change};
    invented_uses_ += change;
  }
  for (std::size_t i = 0; i < literal.arity; ++i) usage_[literal.arguments[i]].positions += change;
  only_head_ &= ~literal.variables;
  only_once_ &= ~literal.variables;
  for (VariableSet left = literal.variables; left != 0; left &= left - 1) {
    const auto variable = static_cast<std::size_t>(std::countr_zero(left));
    const int literals = usage_[variable].literals += change;
    const bool in_head = variable < head_->variables.size();
    if (literals == (in_head ? 0 : 1)) (in_head ? only_head_ : only_once_) |= VariableSet{1} << variable;
  }
}

std::optional<Score> PartialRule::unfiltered_cost() const {
  const task::Mode& head = grammar_.head_mode(head_->form);
  const int least = head.kind == task::ModeKind::atom ? 0 : std::max(head.choice.elements, 1);
  if (static_cast<int>(body_.size()) < std::max(bias_.min_body, least)) return std::nullopt;
  // Only a local variable lets an element stand for several atoms.
  if (head.choice.upper > head.choice.elements && local() == 0) return std::nullopt;
  if (variable_count_ == 0 && bias_.cost_model == task::CostModel::inspire) return std::nullopt;
  if (unbound() != 0 || (has_inputs_ && feed().is_waiting)) return std::nullopt;
  for (const task::TypeId type : bias_.single_variable_types) {
    if (std::ranges::count(variables(), type) != 1) return std::nullopt;
  }
  const std::optional<Score> cost = bias_.cost_model == task::CostModel::program
                                        ? scorer_->cost(scoring_facts(grammar_.task(), rule()))
                                        : tally().cost;
  return cost && *cost < bias_.rule_cost_limit ? cost : std::nullopt;
}

Rule PartialRule::rule() const {
  return rule_of(grammar_, *head_, body_, variables());
}

Rule rule_of(const Grammar& grammar, const Head& head, std::span<const Placed> body,
             std::span<const task::TypeId> variables) {
  Rule rule{literal_of(grammar.head_mode(head.form), grammar.head_forms()[head.form], head.arguments, false),
            {},
            {variables.begin(), variables.end()}};
  rule.body.reserve(body.size());
  for (const Placed& literal : body) {
    rule.body.push_back(literal_of(grammar.body_mode(literal.form), grammar.body_forms()[literal.form],
                                   literal.arguments, literal.negated));
    rule.body.back().element = literal.element;
  }
  return rule;
}

}  // namespace surmise::space
