// Which variables of a partial rule still lack a value.
#include <algorithm>

#include "space/partial_rule.hpp"

namespace surmise::space {

/// The variables that a literal gives values to, while those of `unbound` have none.
VariableSet PartialRule::bound_by(const Placed& literal, VariableSet unbound) const {
  const Form& form = grammar_.body_forms()[literal.form];
  const bool is_atom = bias_.bodies[form.mode].kind == task::ModeKind::atom;
  if (literal.negated) return 0;
  if (is_atom && form.computed == 0) return literal.variables;
  const int assigned = grammar_.assigned_argument(literal.form);
  VariableSet inputs = 0;
  VariableSet matched = 0;
  for (int i = 0; i < literal.arity; ++i) {
    const bool is_matched = is_atom ? (form.computed >> i & 1) == 0 : i == assigned;
    (is_matched ? matched : inputs) |= VariableSet{1} << literal.arguments[i];
  }
  if (is_atom) inputs &= ~matched;
  return (inputs & unbound) == 0 ? matched : 0;
}

VariableSet PartialRule::unbound_by_body(VariableSet unbound) const {
  for (VariableSet before = ~VariableSet{0}; unbound != 0 && unbound != before;) {
    before = unbound;
    for (const Placed& literal : body_) {
      if (elements_wanted_ == 0 || part_of(literal) == task::Part::body)
        unbound &= ~bound_by(literal, unbound);
    }
  }
  return unbound;
}

VariableSet PartialRule::local() const {
  VariableSet variables = (VariableSet{1} << variable_count_) - 1;
  for (const Placed& literal : body_) {
    if (part_of(literal) == task::Part::body) variables &= ~literal.variables;
  }
  return variables;
}

/// A local variable needs a positive atom among the conditions of each element that has it.
VariableSet PartialRule::unbound_by_conditions() const {
  VariableSet all = 0;
  for (std::size_t element = 0; element < std::min(elements_wanted_, body_.size()); ++element) {
    const auto is_own = [&](const Placed& literal) {
      return part_of(literal) == task::Part::condition && literal.element == element;
    };
    VariableSet unbound = body_[element].variables;
    for (const Placed& literal : body_) unbound |= is_own(literal) ? literal.variables : 0;
    unbound &= local();
    for (VariableSet before = 0; unbound != before;) {
      before = unbound;
      for (const Placed& literal : body_) {
        if (is_own(literal) && grammar_.body_mode(literal.form).kind == task::ModeKind::atom)
          unbound &= ~bound_by(literal, unbound);
      }
    }
    all |= unbound;
  }
  return all;
}

VariableSet PartialRule::unbound() const {
  if (bias_.guards) return 0;
  const VariableSet all = ((VariableSet{1} << variable_count_) - 1) & ~optional_;
  return elements_wanted_ == 0 ? unbound_by_body(all)
                               : unbound_by_body(all & ~local()) | unbound_by_conditions();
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

}  // namespace surmise::space
