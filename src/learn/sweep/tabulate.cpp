// Checks that a task has rows, grounds its contexts, and decides whether its tests make up its whole space.
//
// The tests are the whole space if every variable of a rule is the head's or the value of a column, and
// literals can meet in no other way than the tests do:
//  - A second variable of a column equals the first, so merging the two keeps the rule's rows and costs no
//    more. The same holds for a second variable of a head's type, if each context has one value of that type.
//  - A variable that only a guard brings can stand only in comparisons, which then hold of all rows or of
//    none.
//  - Two columns of one type can share a variable. That is a test too, but only if their atoms have no other
//    variable.
#include "learn/sweep/tabulate.hpp"

#include <algorithm>
#include <array>
#include <set>

#include "learn/sweep/sketch.hpp"
#include "syntax/predicates.hpp"
#include "task/pattern.hpp"

namespace surmise::learn::sweep {
namespace {

std::vector<task::TypeId> variable_types(const task::Mode& mode) {
  return space::make_form(mode, 0, {}).types;
}

bool has_repeats(std::vector<task::TypeId> types) {
  std::ranges::sort(types);
  return std::ranges::adjacent_find(types) != types.end();
}

bool has_plain_bias(const task::Bias& bias) {
  return bias.cost_model == task::CostModel::literals && bias.listed.empty() && bias.min_body == 0 &&
         !bias.is_filtered() && bias.max_length == task::unlimited && !bias.for_prolog &&
         std::ranges::count(bias.heads, task::ModeKind::atom, &task::Mode::kind) != 0;
}

/// Sets the head's variables, and returns false unless all heads agree on them.
bool find_head_variables(const task::Task& task, Dataset& data) {
  const task::Bias& bias = task.bias;
  data.variables = variable_types(*std::ranges::find(bias.heads, task::ModeKind::atom, &task::Mode::kind));
  data.head_variables = data.variables.size();
  const auto agrees = [&](const task::Mode& mode) {
    return mode.kind == task::ModeKind::constraint ||
           (mode.kind == task::ModeKind::atom && mode.invented == 0 && !mode.distinct &&
            variable_types(mode) == data.variables && !task::has_arithmetic(*task.symbols, mode.pattern));
  };
  const auto is_in_head_once = [&](task::TypeId type) {
    return std::ranges::count(data.variables, type) == 1;
  };
  return std::ranges::all_of(bias.heads, agrees) && space::has_room(bias, {}, data.variables) &&
         std::ranges::all_of(bias.single_variable_types, is_in_head_once);
}

bool reads_a_head(const task::Task& task, const std::set<syntax::Signature>& of_contexts) {
  syntax::Symbols& symbols = *task.symbols;
  std::set<syntax::Signature> read;
  syntax::add_used(symbols, task.background, read);
  for (const syntax::Program& context : task.contexts) syntax::add_used(symbols, context, read);
  for (const task::Mode& mode : task.bias.bodies) read.insert(symbols.signature(mode.pattern));
  for (const task::Type& type : task.bias.types) {
    if (task.bias.guards) read.insert({symbols.name(type.name), 1});
  }
  std::set<syntax::Signature> defined = of_contexts;
  syntax::add_defined(symbols, task.background, defined);
  std::set<syntax::Signature> heads;
  for (const task::Mode& mode : task.bias.heads) {
    if (mode.kind == task::ModeKind::atom) heads.insert(symbols.signature(mode.pattern));
  }
  return std::ranges::any_of(heads, [&](syntax::Signature head) {
    const syntax::Signature opposite = syntax::complement(symbols, head);
    return read.contains(head) || defined.contains(opposite) || heads.contains(opposite);
  });
}

/// Returns false unless the grounder alone gives each context one answer set.
bool ground_worlds(Sketch& sketch, const std::set<syntax::Signature>& varying, const base::Runtime& runtime) {
  const task::Task& task = sketch.task;
  std::vector<bool> is_used(task.contexts.size());
  for (const task::Example& example : task.examples)
    is_used[static_cast<std::size_t>(example.context)] = true;
  const ground::Grounder grounder(*task.symbols, std::array{&task.background}, varying, runtime,
                                  &task.background_memo);
  sketch.worlds.resize(task.contexts.size());
  runtime.workers.for_each(task.contexts.size(), [&](std::size_t i) {
    runtime.budget.check();
    if (is_used[i]) sketch.worlds[i] = grounder.ground(std::array{&task.contexts[i]}, runtime);
  });
  return std::ranges::all_of(sketch.worlds, [](const std::optional<ground::Grounding>& world) {
    return !world || (world->program().atom_count == 0 && world->program().rules.empty());
  });
}

/// Whether the type's guard holds of the same values in every row.
bool has_fixed_guard(const Sketch& sketch, task::TypeId id) {
  const task::Type& type = sketch.task.bias.type(id);
  if (!sketch.task.bias.guards || type.numeric || sketch.worlds.size() == 1) return true;
  const syntax::Signature guard{sketch.task.symbols->name(type.name), 1};
  return std::ranges::all_of(sketch.worlds,
                             [&](const auto& world) { return !world || world->is_shared(guard); });
}

/// Whether a variable in this slot of a head's type can differ from the head's own.
bool may_be_another(const Sketch& sketch, const task::Slot& slot) {
  const task::Bias& bias = sketch.task.bias;
  if (std::cmp_greater_equal(sketch.data.head_variables, bias.max_variables)) return false;
  if (!bias.guards) return slot.kind != task::SlotKind::input;
  const syntax::Signature guard{sketch.task.symbols->name(bias.type(slot.type).name), 1};
  return std::ranges::any_of(sketch.worlds,
                             [&](const auto& world) { return world && world->facts(guard).size() > 1; });
}

/// Whether each literal of the mode is a test, or part of one, once its variables are settled.
bool gives_tests(const task::Task& task, const task::Mode& mode) {
  const std::vector<task::TypeId> types = variable_types(mode);
  if (mode.symmetric || has_repeats(types)) return false;
  if (mode.kind == task::ModeKind::atom) return !task::has_arithmetic(*task.symbols, mode.pattern);
  return types.size() == 1 && (task.bias.guards || !task::assigned_slot(*task.symbols, mode.pattern));
}

bool has_only_columns(const Sketch& sketch) {
  const task::Bias& bias = sketch.task.bias;
  const Dataset& data = sketch.data;
  const std::vector of_head(data.variables.begin(),
                            data.variables.begin() + static_cast<int>(data.head_variables));
  if (data.levels.size() > 1 || has_repeats(of_head)) return false;
  std::vector<task::TypeId> columns;
  bool atoms_have_one_variable = true;
  for (const task::Mode& mode : bias.bodies) {
    if (!gives_tests(sketch.task, mode)) return false;
    const bool is_atom = mode.kind == task::ModeKind::atom;
    if (is_atom && variable_types(mode).size() > 1) atoms_have_one_variable = false;
    for (const task::Slot& slot : mode.slots) {
      if (slot.kind == task::SlotKind::constant) continue;
      if (std::ranges::count(of_head, slot.type) != 0) {
        if (may_be_another(sketch, slot)) return false;
        continue;
      }
      const bool negates_guarded = bias.guards && !bias.type(slot.type).numeric && mode.max_negative != 0;
      if (negates_guarded || !has_fixed_guard(sketch, slot.type) || slot.kind == task::SlotKind::input)
        return false;
      if (is_atom) columns.push_back(slot.type);
    }
  }
  return atoms_have_one_variable || (!has_repeats(columns) && !has_repeats(data.variables));
}

/// A learned constraint takes a row's only answer set away, which helps none but a negative example.
bool may_need_constraints(const task::Task& task) {
  return std::ranges::count(task.bias.heads, task::ModeKind::constraint, &task::Mode::kind) != 0 &&
         !std::ranges::all_of(task.examples, &task::Example::positive);
}

}  // namespace

bool Sketch::passes_guard(std::uint32_t world, task::TypeId type, syntax::Symbol value) const {
  if (!task.bias.guards || task.bias.type(type).numeric) return true;
  const syntax::Symbol guard =
      task.symbols->function(task.symbols->name(task.bias.type(type).name), {&value, 1});
  const std::optional<ground::Grounding>& grounding = worlds[world];
  return grounding && grounding->is_fact(guard);
}

bool Sketch::take_constants(const task::Mode& mode, std::span<const syntax::Symbol> slots,
                            space::Literal& literal) const {
  for (std::size_t i = 0; i < mode.slots.size(); ++i) {
    if (mode.slots[i].kind != task::SlotKind::constant) continue;
    literal.arguments[i] = constants[static_cast<std::size_t>(mode.slots[i].type)].find(slots[i]);
    if (literal.arguments[i] == join::Values::outside) return false;
  }
  return true;
}

bool has_thresholds(const task::Task& task) {
  return std::ranges::any_of(task.bias.bodies, [&](const task::Mode& mode) {
    return threshold_of(*task.symbols, mode).has_value();
  });
}

std::optional<Dataset> tabulate(const task::Task& task, const SweepTuning& tuning,
                                const base::Runtime& runtime) {
  Sketch sketch{task, tuning, runtime.budget};
  if (!has_plain_bias(task.bias) || !find_head_variables(task, sketch.data)) return std::nullopt;
  std::set<syntax::Signature> of_contexts;
  for (const syntax::Program& context : task.contexts)
    syntax::add_defined(*task.symbols, context, of_contexts);
  if (reads_a_head(task, of_contexts) || !ground_worlds(sketch, of_contexts, runtime)) return std::nullopt;
  base::Ticker ticker(runtime.budget);
  for (const task::Type& type : task.bias.types) {
    join::Values& places = sketch.constants.emplace_back();
    for (const syntax::Symbol constant : type.constants) places.add(constant);
    ticker.tick(std::ssize(type.constants));
  }
  if (!add_rows(sketch)) return std::nullopt;
  add_tests(sketch);
  if (!has_only_columns(sketch) || may_need_constraints(task)) sketch.data.is_whole = false;
  return std::move(sketch.data);
}

}  // namespace surmise::learn::sweep
