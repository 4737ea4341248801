#include "space/grammar.hpp"

#include <algorithm>
#include <bit>
#include <tuple>

#include "base/growth.hpp"
#include "space/recognize.hpp"
#include "task/modes.hpp"
#include "task/pattern.hpp"

namespace surmise::space {
namespace {

std::vector<Form> all_forms(const task::Bias& bias, const std::vector<task::Mode>& modes,
                            const base::Budget& budget) {
  std::vector<Form> forms;
  for (std::uint32_t mode = 0; mode < modes.size(); ++mode) add_forms(bias, modes[mode], mode, budget, forms);
  return forms;
}

int assigned_argument_of(const task::Task& task, const task::Mode& mode) {
  if (mode.kind != task::ModeKind::comparison) return -1;
  const std::optional<std::size_t> slot = task::assigned_slot(*task.symbols, mode.pattern);
  const auto is_variable = [](const task::Slot& other) { return other.kind != task::SlotKind::constant; };
  if (!slot || !is_variable(mode.slots[*slot])) return -1;
  return static_cast<int>(std::count_if(mode.slots.begin(), mode.slots.begin() + *slot, is_variable));
}

/// The pattern with the form's constants in their places, and its other slots numbered anew.
syntax::Symbol with_constants(const task::Task& task, const task::Mode& mode, const Form& form) {
  std::vector<syntax::Symbol> slots;
  auto constant = form.constants.begin();
  std::size_t variables = 0;
  for (const task::Slot& slot : mode.slots) {
    slots.push_back(slot.kind == task::SlotKind::constant ? task.bias.type(slot.type).constants[*constant++]
                                                          : task::slot_symbol(*task.symbols, variables++));
  }
  return task::substitute(*task.symbols, mode.pattern, slots);
}

template <class Value>
std::uint32_t number_of(std::map<Value, std::uint32_t>& numbers, const Value& value) {
  return numbers.try_emplace(value, numbers.size()).first->second;
}

}  // namespace

bool has_room(const task::Bias& bias, std::span<const task::TypeId> variables,
              std::span<const task::TypeId> brought) {
  const auto is_second_numeric = [&](task::TypeId type) {
    return bias.type(type).numeric &&
           std::ranges::count(variables, type) + std::ranges::count(brought, type) > 1;
  };
  return variables.size() + brought.size() <= task::most_variables &&
         task::counted_variables(bias, variables) + task::counted_variables(bias, brought) <=
             bias.max_variables &&
         std::ranges::none_of(brought, is_second_numeric);
}

bool keeps_ties(const task::Mode& mode, const Arguments& variables) {
  Arguments by_slot{};
  for (std::size_t slot = 0, next = 0; slot < mode.ties.size(); ++slot) {
    if (mode.slots[slot].kind != task::SlotKind::constant) by_slot[slot] = variables[next++];
    if (by_slot[slot] != by_slot[mode.ties[slot]]) return false;
  }
  return true;
}

Form make_form(const task::Mode& mode, std::uint32_t index, std::vector<std::uint32_t> constants) {
  Form form{index, std::move(constants)};
  for (std::size_t slot = 0; slot < mode.slots.size(); ++slot) {
    if (mode.slots[slot].kind == task::SlotKind::constant) continue;
    form.computed |= (mode.computed_slots >> slot & 1) << form.types.size();
    form.types.push_back(mode.slots[slot].type);
  }
  return form;
}

void add_forms(const task::Bias& bias, const task::Mode& mode, std::uint32_t index,
               const base::Budget& budget, std::vector<Form>& forms) {
  std::vector<std::size_t> sizes;
  for (const task::Slot& slot : mode.slots) {
    if (slot.kind != task::SlotKind::constant) continue;
    sizes.push_back(bias.types[static_cast<std::size_t>(slot.type)].constants.size());
    if (sizes.back() == 0) return;
  }
  base::Ticker ticker(budget);
  std::vector<std::uint32_t> constants(sizes.size());
  for (bool more = true; more;) {
    ticker.tick();
    if (forms.size() == forms.capacity()) budget.expect(forms.size() * sizeof(Form));
    forms.push_back(make_form(mode, index, constants));
    more = false;
    for (std::size_t i = sizes.size(); i-- > 0 && !more;) {
      more = ++constants[i] < sizes[i];
      if (!more) constants[i] = 0;
    }
  }
}

Grammar::Grammar(const task::Task& task, const base::Budget& budget)
    : Grammar(task, all_forms(task.bias, task.bias.heads, budget),
              all_forms(task.bias, task.bias.bodies, budget), budget) {}

Grammar::Grammar(const task::Task& task, std::vector<Form> head_forms, std::vector<Form> body_forms,
                 const base::Budget& budget)
    : task_(&task), budget_(&budget), head_forms_(std::move(head_forms)), body_forms_(std::move(body_forms)) {
  for (const task::Mode& mode : bias().bodies) assigned_.push_back(assigned_argument_of(task, mode));
  number_forms();
  base::Ticker ticker(budget);
  for (Head head; head.form < head_forms_.size(); ++head.form) {
    if (task::head_length(head_mode(head.form)) <= bias().max_length) add_heads(head, 0, ticker);
  }
  for (const syntax::Rule& written : bias().excluded)
    for_each_spelling(task, written, budget, [&](const Rule& rule) { excluded_.push_back(rule); });
}

void Grammar::number_forms() {
  using Spelling = std::tuple<syntax::Symbol, std::vector<std::uint32_t>>;
  std::map<Spelling, std::uint32_t> atoms;
  const auto number_atom = [&](Form& form, const task::Mode& mode) {
    // Where a body may not hold its head, an atom has to be known whichever mode spells it.
    if (!bias().head_in_own_body && mode.kind == task::ModeKind::atom) {
      std::vector<std::uint32_t> types(form.types.size());
      std::ranges::transform(form.types, types.begin(),
                             [](task::TypeId type) { return static_cast<std::uint32_t>(type); });
      form.atom = number_of(atoms, Spelling(with_constants(*task_, mode, form), std::move(types)));
      return;
    }
    std::vector<std::uint32_t> filling = form.constants;
    for (const task::Slot& slot : mode.slots) {
      filling.push_back(static_cast<std::uint32_t>(slot.type) * 2 + (slot.kind == task::SlotKind::constant));
    }
    form.atom = number_of(atoms, Spelling(mode.pattern, std::move(filling)));
  };
  // Inspire counts the uses of a predicate, whatever its types; a recall counts those of one mode.
  std::map<syntax::Signature, std::uint32_t> predicates;
  const bool by_predicate = bias().cost_model == task::CostModel::inspire;
  for (Form& form : head_forms_) number_atom(form, bias().heads[form.mode]);
  for (Form& form : body_forms_) {
    const task::Mode& mode = bias().bodies[form.mode];
    number_atom(form, mode);
    const std::uint32_t declared = mode.origin >= 0 ? mode.origin : form.mode;
    form.counter = by_predicate ? number_of(predicates, task_->symbols->signature(mode.pattern)) : declared;
  }
  counters_ = bias().bodies.size();
}

void Grammar::add_heads(Head& head, std::size_t slot, base::Ticker& ticker) {
  ticker.tick();
  const std::vector<task::TypeId>& types = head_forms_[head.form].types;
  if (slot == types.size()) {
    if (keeps_ties(head_mode(head.form), head.arguments)) heads_.push_back(head);
    return;
  }
  if (static_cast<int>(head.variables.size()) < std::min(bias().max_variables, task::most_variables)) {
    head.arguments[slot] = static_cast<Variable>(head.variables.size());
    head.variables.push_back(types[slot]);
    add_heads(head, slot + 1, ticker);
    head.variables.pop_back();
  }
  for (Variable old = 0; old < head.variables.size() && !head_mode(head.form).distinct; ++old) {
    head.arguments[slot] = old;
    if (head.variables[old] == types[slot]) add_heads(head, slot + 1, ticker);
  }
  head.arguments[slot] = 0;
}

void Grammar::complete(Refinement& refinement, std::size_t head_variables) const {
  refinement.old = 0;
  refinement.brings = 0;
  refinement.key.minor = 0;
  int fresh_arguments = 0;
  const Form& form = body_forms_[refinement.form];
  const task::Mode& mode = bias().bodies[form.mode];
  VariableSet matched = 0;  // the new variables that stand outside arithmetic
  for (std::size_t i = 0; i < refinement.arity; ++i) {
    const Variable argument = refinement.arguments[i];
    refinement.key.minor = refinement.key.minor << 5 | argument;
    if (argument < fresh) {
      refinement.old |= VariableSet{1} << argument;
    } else {
      ++fresh_arguments;
      matched |= (~form.computed >> i & 1) << (argument - fresh);
      refinement.brings = std::max<std::uint8_t>(refinement.brings, argument - fresh + 1);
    }
  }
  if (refinement.brings == 0) {
    refinement.reach = Reach::connected;
  } else if (!refinement.negated && mode.kind == task::ModeKind::atom &&
             (matched + 1) >> refinement.brings != 0) {
    refinement.reach = refinement.old != 0 ? Reach::connected : Reach::disconnected;
  } else {
    const int assigned = assigned_argument(refinement.form);
    const bool computes = assigned >= 0 && fresh_arguments == 1 && refinement.arguments[assigned] >= fresh;
    refinement.reach = computes ? Reach::assigned : Reach::guarded;
  }
  const std::uint64_t newest = std::bit_width(refinement.old >> head_variables);
  refinement.key.major = static_cast<std::uint64_t>(mode.part) << 50 |
                         std::uint64_t{refinement.element} << 44 |
                         static_cast<std::uint64_t>(refinement.reach) << 40 |
                         (task::most_variables - newest) << 34 | std::uint64_t{refinement.brings != 0} << 33 |
                         std::uint64_t{refinement.form} << 1 | std::uint64_t{refinement.negated};
}

struct Refinements::Filling {
  std::span<const task::TypeId> variables;
  std::size_t head_variables;
  std::vector<Refinement>& refinements;
  Refinement refinement;
  std::vector<task::TypeId> brought;
};

Refinements::Refinements(const Grammar& grammar, const base::Budget& budget)
    : grammar_(grammar), budget_(budget), ticker_(budget) {
  for (const task::Mode& head : grammar.bias().heads)
    most_elements_ = std::max(most_elements_, head.choice.elements);
}

const std::vector<Refinement>& Refinements::opened_by(std::span<const task::TypeId> variables,
                                                      std::size_t head_variables) {
  decltype(known_)::key_type key{static_cast<std::uint16_t>(variables.size()),
                                 static_cast<std::uint16_t>(head_variables)};
  std::ranges::transform(variables, key.begin() + 2,
                         [](auto type) { return static_cast<std::uint16_t>(type); });
  if (const auto known = known_.find(key); known != known_.end()) return known->second;

  std::vector<Refinement> refinements;
  Filling filling{variables, head_variables, refinements};
  for (std::uint32_t form = 0; form < grammar_.body_forms().size(); ++form) {
    const std::vector<task::TypeId>& types = grammar_.body_forms()[form].types;
    if (variables.size() > head_variables && std::ranges::count(types, variables.back()) == 0) continue;
    const bool is_condition = grammar_.body_mode(form).part == task::Part::condition;
    for (int element = 0; element < (is_condition ? most_elements_ : 1); ++element) {
      filling.refinement = {.form = form,
                            .arity = static_cast<std::uint8_t>(types.size()),
                            .element = static_cast<std::uint8_t>(element)};
      fill(filling, 0);
    }
  }
  std::ranges::sort(refinements, std::greater(), &Refinement::key);
  return known_[key] = std::move(refinements);
}

void Refinements::fill(Filling& filling, std::size_t slot) {
  ticker_.tick();
  Refinement& refinement = filling.refinement;
  if (slot == refinement.arity) return add_signs(filling);
  const task::TypeId type = grammar_.body_forms()[refinement.form].types[slot];
  const bool distinct = grammar_.body_mode(refinement.form).distinct;
  const auto choose = [&](std::size_t argument) {
    if (distinct &&
        std::count(refinement.arguments.begin(), refinement.arguments.begin() + slot, argument) != 0)
      return;
    refinement.arguments[slot] = static_cast<Variable>(argument);
    fill(filling, slot + 1);
  };
  for (std::size_t i = 0; i < filling.variables.size(); ++i) {
    if (filling.variables[i] == type) choose(i);
  }
  const std::size_t brought = filling.brought.size();
  for (std::size_t i = 0; i < brought; ++i) {
    if (filling.brought[i] == type) choose(fresh + i);
  }
  filling.brought.push_back(type);
  if (has_room(grammar_.bias(), filling.variables, filling.brought)) choose(fresh + brought);
  filling.brought.pop_back();
}

void Refinements::add_signs(Filling& filling) {
  const task::Bias& bias = grammar_.bias();
  const task::Mode& mode = grammar_.body_mode(filling.refinement.form);
  Refinement refinement = filling.refinement;
  if (grammar_.is_swappable(refinement.form) && refinement.arguments[0] > refinement.arguments[1]) return;
  for (const bool negated : {false, true}) {
    if ((negated ? mode.max_negative : mode.max_positive) == 0) continue;
    refinement.negated = negated;
    grammar_.complete(refinement, filling.head_variables);
    const std::size_t count = filling.variables.size();
    if (count > filling.head_variables && refinement.old >> (count - 1) == 0) return;
    if (refinement.reach == Reach::guarded && !bias.guards) continue;
    if (refinement.reach >= Reach::assigned &&
        task::counted_variables(bias, filling.brought) < refinement.brings)
      continue;
    if (bias.linked && refinement.brings != 0 && refinement.old == 0) continue;
    base::make_room(filling.refinements, 1, budget_);
    filling.refinements.push_back(refinement);
  }
}

}  // namespace surmise::space
