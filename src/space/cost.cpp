// What a partial rule costs. Inspire's terms are of two kinds: most are paid for good by the literal that
// causes them, and bound every extension from below; two are paid for *loose* variables, those in
// the head alone or in a single body literal, and a further literal can lift them.

#include <algorithm>

#include "space/partial_rule.hpp"

namespace surmise::space {
namespace {

using task::Settings;

/// Baseline x86-64 calls a function for `std::popcount`, which takes longer than this on the few bits here.
int count_variables(VariableSet variables) {
  int count = 0;
  for (; variables != 0; variables &= variables - 1) ++count;
  return count;
}

struct Sum {
  const Settings& settings;
  Score total;
  void operator()(int Settings::*term, Score times) { total += settings.*term * times; }
};

}  // namespace

/// For one more variable, after the partial rule's own and `also`.
template <class Sink>
void PartialRule::charge_variable(task::TypeId type, std::span<const task::TypeId> also, Sink&& sink) const {
  if (static_cast<int>(variable_count_ + also.size()) >= bias_.settings.free_vars)
    sink(&Settings::cost_vars, 1);
  if (std::ranges::count(variables(), type) + std::ranges::count(also, type) >= 2) {
    sink(&Settings::cost_type_usedmorethantwice, 1);
  }
}

template <class Sink>
void PartialRule::charge_head(Sink&& sink) const {
  const std::vector<task::TypeId>& types = head_->variables;
  sink(&Settings::cost_vars, std::max(0, static_cast<int>(types.size()) - bias_.settings.free_vars));
  for (std::size_t i = 0; i < types.size(); ++i) {
    sink(&Settings::cost_type_usedmorethantwice, std::count(types.begin(), types.begin() + i, types[i]) >= 2);
    sink(&Settings::cost_var_boundmorethantwice, std::max(0, usage_[i].positions - 2));
  }
  if (grammar_.head_mode(head_->form).invented != 0) {
    sink(&Settings::cost_inv, 1);
    sink(&Settings::cost_inv_pred, 1);
  }
}

template <class Sink>
void PartialRule::charge_refinement(const Refinement& refinement, Sink&& sink) const {
  const Form& form = grammar_.body_forms()[refinement.form];
  sink(refinement.negated ? &Settings::cost_negbodyliteral : &Settings::cost_posbodyliteral, 1);
  if (refinement.arity == 2 && refinement.arguments[0] == refinement.arguments[1])
    sink(&Settings::cost_reflexive, 1);

  std::array<task::TypeId, task::most_slots> brought;
  std::size_t brought_count = 0;
  for (std::size_t i = 0; i < refinement.arity; ++i) {
    const Variable argument = refinement.arguments[i];
    const auto earlier = std::count(refinement.arguments.begin(), refinement.arguments.begin() + i, argument);
    if (earlier + (argument < fresh ? usage_[argument].positions : 0) >= 2) {
      sink(&Settings::cost_var_boundmorethantwice, 1);
    }
    if (argument >= fresh && earlier == 0) {
      charge_variable(form.types[i], {brought.data(), brought_count}, sink);
      brought[brought_count++] = form.types[i];
    }
  }

  const std::array<int, 2>& uses = uses_[form.counter];
  const int most_uses = std::max(uses[0], uses[1]);
  const bool repeats = most_uses != 0 && uses[refinement.negated] == most_uses;
  if (repeats) sink(&Settings::cost_pred_multi, 1);

  const int index = bias_.bodies[form.mode].invented;
  if (index == 0) return;
  if (invented_uses_ == 0) sink(&Settings::cost_inv, 1);
  if (invented_[index].uses == 0) sink(&Settings::cost_inv_pred, 1);
  if (repeats) sink(&Settings::cost_inv_bodymulti, most_uses);
  if (most_uses == 0) {
    const int head_index = grammar_.head_mode(head_->form).invented;
    if (index == head_index) sink(&Settings::cost_inv_headbody, 1);
    if (index <= head_index) sink(&Settings::cost_inv_headbodyorder, 1);
  }
}

Tally PartialRule::inspire_tally(Score floor, VariableSet only_head, VariableSet only_once,
                                 int variables) const {
  const Settings& settings = bias_.settings;
  Tally tally{floor, floor, floor + cheapest_literal_};
  tally.cost += Score{settings.cost_varonlyhead} * count_variables(only_head) +
                Score{settings.cost_varonlyoncebody} * count_variables(only_once);
  if ((only_head | only_once) == 0 && !has_propositions_) {
    // Every variable fills two positions, so the next literal fills a third, or brings a variable
    // that stays loose or takes yet another literal.
    const Score bringing = (variables >= settings.free_vars ? settings.cost_vars : 0) +
                           std::min<Score>(settings.cost_varonlyoncebody, cheapest_literal_);
    tally.extension += std::min<Score>(settings.cost_var_boundmorethantwice, bringing);
  }
  return tally;
}

Tally PartialRule::head_tally() const {
  if (bias_.cost_model == task::CostModel::program) return {};
  if (bias_.cost_model == task::CostModel::literals) {
    const Score cost = grammar_.head_mode(head_->form).cost;
    return {cost, cost, cost + least_addition(0)};
  }
  Sum sum{bias_.settings, 0};
  charge_head(sum);
  return inspire_tally(sum.total, only_head_, 0, static_cast<int>(variable_count_));
}

Tally PartialRule::tally_with(const Refinement& refinement) const {
  if (bias_.cost_model == task::CostModel::program) return {};
  if (bias_.cost_model == task::CostModel::literals) {
    const task::Mode& mode = grammar_.body_mode(refinement.form);
    const Score cost = tally().cost + (refinement.negated ? mode.negative_cost : mode.cost);
    return {cost, cost, cost + least_addition(body_.size() + 1)};
  }
  Sum sum{bias_.settings, tally().floor};
  charge_refinement(refinement, sum);
  const VariableSet brought = ((VariableSet{1} << refinement.brings) - 1) << variable_count_;
  return inspire_tally(sum.total, only_head_ & ~refinement.old, (only_once_ & ~refinement.old) | brought,
                       static_cast<int>(variable_count_ + refinement.brings));
}

Outlay PartialRule::outlay() const {
  if (bias_.cost_model != task::CostModel::inspire) return {};
  const Settings& settings = bias_.settings;
  Outlay outlay{{tally().floor + settings.cost_posbodyliteral, tally().floor + settings.cost_negbodyliteral},
                std::ssize(variables()) >= settings.free_vars ? settings.cost_vars : 0,
                settings.cost_var_boundmorethantwice};
  for (std::size_t variable = 0; variable < variable_count_; ++variable)
    outlay.filled |= VariableSet{usage_[variable].positions >= 2} << variable;
  return outlay;
}

void PartialRule::itemize_head(const Charge& charge) const {
  charge_head(charge);
}

void PartialRule::itemize_refinement(const Refinement& refinement, const Charge& charge) const {
  charge_refinement(refinement, charge);
}

void PartialRule::itemize_loose(const Charge& charge) const {
  charge(&Settings::cost_varonlyhead, count_variables(only_head_));
  charge(&Settings::cost_varonlyoncebody, count_variables(only_once_));
}

}  // namespace surmise::space
