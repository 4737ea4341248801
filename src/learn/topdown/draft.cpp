// The limits and the filter of the bias are those of `space::PartialRule`. This adds who binds each variable.
#include "learn/topdown/draft.hpp"

namespace surmise::learn::topdown {

void Draft::start(const space::Head& head) {
  partial_.start(head);
  literals_.clear();
  clause_.source = &head;
  clause_.head = lexicon_.head(head);
  is_arranged_ = false;
  left_out = required_ = optional_ = 0;
  learned_ = 0;
  VariableSet open = 0;
  VariableSet fed = 0;
  const std::vector<task::Slot>& slots = lexicon_.grammar().head_mode(head.form).slots;
  const std::uint32_t may_be_unbound = lexicon_.callees()[clause_.head.shape->callee].open;
  for (std::size_t i = 0; i < slots.size(); ++i) {
    if (slots[i].kind == task::SlotKind::constant) continue;
    const VariableSet variable = VariableSet{1} << clause_.head.places[i];
    (slots[i].is_optional ? optional_ : required_) |= variable;
    if (slots[i].kind != task::SlotKind::output) fed |= variable;
    if (slots[i].kind == task::SlotKind::output || (may_be_unbound >> i & 1) != 0) open |= variable;
  }
  open_.assign(1, open);
  fed_.assign(1, fed);
  held_.assign(1, 0);
}

CallSite Draft::preview(const Move& move) const {
  const space::Placed placed = partial_.place(*move.refinement);
  return lexicon_.literal(placed, placed.variables & (~move.refinement->old | open()));
}

void Draft::push(const Move& move, const CallSite& literal) {
  partial_.push(*move.refinement, partial_.tally_with(*move.refinement));
  literals_.push_back(literal);
  const VariableSet held = literal.placed.negated ? 0 : literal.placed.variables;
  open_.push_back(open_.back() & ~held);
  fed_.push_back(fed_.back() | held);
  held_.push_back(held_.back() | held);
  learned_ += literal.is_learned ? 1 : 0;
  is_arranged_ = false;
}

void Draft::pop() {
  learned_ -= literals_.back().is_learned ? 1 : 0;
  partial_.pop();
  literals_.pop_back();
  open_.pop_back();
  fed_.pop_back();
  held_.pop_back();
  is_arranged_ = false;
}

bool Draft::is_finished() const {
  VariableSet linked = (VariableSet{1} << partial_.head().variables.size()) - 1;
  for (VariableSet before = 0; before != linked;) {
    before = linked;
    for (const CallSite& literal : literals_) {
      if (!literal.placed.negated && (literal.placed.variables & linked) != 0)
        linked |= literal.placed.variables;
    }
  }
  return linked == (VariableSet{1} << partial_.variables().size()) - 1 &&
         partial_.finished_cost().has_value();
}

const RunningClause& Draft::clause() {
  if (!is_arranged_) clause_.arrange(literals_);
  is_arranged_ = true;
  return clause_;
}

}  // namespace surmise::learn::topdown
