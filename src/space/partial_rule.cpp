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

std::optional<Score> score(const task::Task& task, const task::Scorer& scorer, const Rule& rule) {
  const auto term = [&](const task::Mode& mode, const Literal& literal) {
    if (mode.kind == task::ModeKind::constraint) return syntax::Symbol::none;
    std::vector<syntax::Symbol> slots;
    for (std::size_t i = 0; i < mode.slots.size(); ++i) {
      const task::Slot& slot = mode.slots[i];
      slots.push_back(
          slot.kind == task::SlotKind::constant
              ? task.bias.types[static_cast<std::size_t>(slot.type)].constants[literal.arguments[i]]
              : task::scoring_variable(*task.symbols, literal.arguments[i]));
    }
    return task::scoring_term(*task.symbols, mode, literal.negated, slots);
  };
  std::vector<syntax::Symbol> body;
  body.reserve(rule.body.size());
  for (const Literal& literal : rule.body) body.push_back(term(task.bias.bodies[literal.mode], literal));
  return scorer.cost(term(task.bias.heads[rule.head.mode], rule.head), body);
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
    has_inputs_ |= std::ranges::count(mode.slots, task::SlotKind::input, &task::Slot::kind) != 0;
    if (const std::optional<Score> cost = task::least_literal_cost(bias_, mode)) {
      cheapest = std::min(cheapest.value_or(*cost), *cost);
    }
  }
  cheapest_literal_ = cheapest.value_or(0);
  has_numeric_types_ = std::ranges::any_of(bias_.types, &task::Type::numeric);
  invented_.resize(invented + 1);
  if (bias_.filter) filter_.emplace(grammar);
}

void PartialRule::start(const Head& head) {
  while (!body_.empty()) pop();
  head_ = &head;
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
  for (const task::Slot& slot : grammar_.head_mode(head.form).slots) {
    if (slot.kind == task::SlotKind::constant) continue;
    const VariableSet variable = VariableSet{1} << *argument++;
    if (slot.kind != task::SlotKind::output) outputs_ &= ~variable;
    if (slot.is_optional) optional_ |= variable;
  }
  std::ranges::fill(invented_, Invented{});
  const int invented = grammar_.head_mode(head.form).invented;
  invented_uses_ = invented != 0 ? 1 : 0;
  invented_[invented] = {form.atom, invented_uses_};
  tallies_.assign(1, head_tally());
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

bool PartialRule::admits(const Refinement& refinement) const {
  if (!has_room_for(refinement)) return false;
  const Form& form = grammar_.body_forms()[refinement.form];
  const task::Mode& mode = bias_.bodies[form.mode];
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
  return std::ranges::none_of(body_, [&](const Placed& other) {
    return other.variables == refinement.old && grammar_.body_forms()[other.form].atom == form.atom &&
           ((mode.symmetric && refinement.arity == 2) || other.arguments == refinement.arguments);
  });
}

bool PartialRule::filter_admits(const Refinement& refinement) const {
  const Placed literal{refinement.form, refinement.old, refinement.arguments, refinement.arity,
                       refinement.negated};
  return !filter_ || filter_->passes(task::Filter::Stage::literal, *head_, {&literal, 1});
}

bool PartialRule::may_pass_filter() const {
  return !filter_ || filter_->passes(task::Filter::Stage::prefix, *head_, body_);
}

bool PartialRule::passes_filter() const {
  return !filter_ || (may_pass_filter() && filter_->passes(task::Filter::Stage::whole, *head_, body_));
}

Placed PartialRule::place(const Refinement& refinement) const {
  Placed literal{refinement.form, refinement.old, refinement.arguments, refinement.arity, refinement.negated};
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

VariableSet PartialRule::unbound() const {
  if (bias_.guards) return 0;
  VariableSet unbound = ((VariableSet{1} << variable_count_) - 1) & ~optional_;
  for (VariableSet before = ~VariableSet{0}; unbound != 0 && unbound != before;) {
    before = unbound;
    for (const Placed& literal : body_) {
      if (literal.negated) continue;
      if (grammar_.body_mode(literal.form).kind == task::ModeKind::atom) {
        unbound &= ~literal.variables;
      } else if (const int assigned = grammar_.assigned_argument(literal.form); assigned >= 0) {
        VariableSet inputs = 0;
        for (int i = 0; i < literal.arity; ++i) {
          if (i != assigned) inputs |= VariableSet{1} << literal.arguments[i];
        }
        if ((inputs & unbound) == 0) unbound &= ~literal.variables;
      }
    }
  }
  return unbound;
}

PartialRule::Feeding PartialRule::feed() const {
  VariableSet bound = ((VariableSet{1} << head_->variables.size()) - 1) & ~outputs_;
  for (;;) {
    const VariableSet before = bound;
    bool waiting = false;
    for (const Placed& literal : body_) {
      VariableSet inputs = 0;
      std::size_t argument = 0;
      for (const task::Slot& slot : grammar_.body_mode(literal.form).slots) {
        if (slot.kind == task::SlotKind::input) inputs |= VariableSet{1} << literal.arguments[argument];
        if (slot.kind != task::SlotKind::constant) ++argument;
      }
      if ((inputs & ~bound) != 0) {
        waiting = true;
      } else if (bias_.guards || !literal.negated) {
        bound |= literal.variables;
      }
    }
    if (!waiting || bound == before) return {((VariableSet{1} << variable_count_) - 1) & ~bound, waiting};
  }
}

std::optional<Score> PartialRule::unfiltered_cost() const {
  const bool is_constraint = grammar_.head_mode(head_->form).kind == task::ModeKind::constraint;
  if (static_cast<int>(body_.size()) < std::max(bias_.min_body, is_constraint ? 1 : 0)) return std::nullopt;
  if (variable_count_ == 0 && bias_.cost_model == task::CostModel::inspire) return std::nullopt;
  if (unbound() != 0 || (has_inputs_ && feed().is_waiting)) return std::nullopt;
  for (const task::TypeId type : bias_.single_variable_types) {
    if (std::ranges::count(variables(), type) != 1) return std::nullopt;
  }
  const std::optional<Score> cost =
      bias_.cost_model == task::CostModel::program ? score(grammar_.task(), *scorer_, rule()) : tally().cost;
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
  }
  return rule;
}

}  // namespace surmise::space
