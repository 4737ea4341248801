#include "formats/las/numeric.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <mutex>
#include <vector>

#include "formats/slice.hpp"
#include "task/modes.hpp"
#include "task/pattern.hpp"

namespace surmise::formats::las {
namespace {

/// The body modes that can give a numeric variable its values.
std::vector<const task::Mode*> numeric_sources(const task::Bias& bias) {
  std::vector<const task::Mode*> sources;
  for (const task::Mode& mode : bias.bodies) {
    const auto is_numeric = [&](const task::Slot& slot) { return bias.type(slot.type).numeric; };
    if (mode.kind == task::ModeKind::atom && mode.max_positive > 0 &&
        std::ranges::any_of(mode.slots, is_numeric))
      sources.push_back(&mode);
  }
  return sources;
}

void add_values(task::Task& task, const task::Mode& mode, syntax::Symbol atom) {
  std::array<syntax::Symbol, task::most_slots> slots{};
  if (!task::match(*task.symbols, mode.pattern, atom, slots)) return;
  for (std::size_t i = 0; i < mode.slots.size(); ++i) {
    task::Type& type = task.bias.types[static_cast<std::size_t>(mode.slots[i].type)];
    if (type.numeric) type.constants.push_back(slots[i]);
  }
}

void collect_values(const ReadJob& job, const std::set<syntax::Signature>& learned) {
  task::Task& task = job.task;
  const std::vector<const task::Mode*> sources = numeric_sources(task.bias);
  if (sources.empty()) return;
  std::set<syntax::Signature> roots;
  for (const task::Mode* mode : sources) roots.insert(task.symbols->signature(mode->pattern));
  const Slice slice(task, roots, job.runtime.budget);
  for (const syntax::Signature predicate : learned) {
    if (!slice.predicates().contains(predicate)) continue;
    throw base::InputError(sources.front()->location,
                           fmt::format("the values of a num_var may not depend on {}/{}, which is learned",
                                       task.symbols->text(predicate.name), predicate.arity));
  }
  std::mutex mutex;
  slice.ground_each(job.runtime, [&](std::size_t context, const ground::Grounding& grounding) {
    const std::lock_guard lock(mutex);
    for (const task::Mode* mode : sources) {
      const syntax::Signature predicate = task.symbols->signature(mode->pattern);
      if (context > 0 && grounding.is_shared(predicate)) continue;
      for (const syntax::Symbol fact : grounding.facts(predicate)) add_values(task, *mode, fact);
      for (const ground::Atom atom : grounding.open_atoms(predicate))
        add_values(task, *mode, grounding.symbol(atom));
    }
  });
}

bool has_decimal_fact(const syntax::Symbols& symbols, const syntax::Program& program) {
  const auto is_decimal = [&](syntax::Symbol term) {
    return symbols.kind(term) == syntax::SymbolKind::decimal;
  };
  return std::ranges::any_of(
      program.facts, [&](auto fact) { return std::ranges::any_of(symbols.arguments(fact), is_decimal); });
}

/// The search tries such literals and weights without the grounder, which would give the warning.
void warn_of_decimals(const ReadJob& job) {
  const task::Task& task = job.task;
  const auto computes = [&](const task::Mode& mode) {
    return std::ranges::any_of(task.symbols->arguments(mode.pattern), [&](syntax::Symbol side) {
      return task::has_arithmetic(*task.symbols, side);
    });
  };
  const auto weighs = [](const task::Mode& head) {
    return head.kind == task::ModeKind::weak && !head.slots.empty();
  };
  const auto has_decimals = [&](const syntax::Program& program) {
    return has_decimal_fact(*task.symbols, program);
  };
  const auto warn_of_first = [&](const std::vector<task::Mode>& modes, const auto& needs_integers,
                                 const char* message) {
    const auto mode = std::ranges::find_if(modes, needs_integers);
    if (mode != modes.end() &&
        (has_decimals(task.background) || std::ranges::any_of(task.contexts, has_decimals)))
      job.runtime.warnings.add(mode->location, message);
  };
  warn_of_first(task.bias.bodies, computes,
                "the task has decimals, on which the arithmetic of this mode is undefined");
  warn_of_first(task.bias.heads, weighs,
                "the task has decimals, and as a value of this weight a decimal weighs nothing");
}

}  // namespace

void add_numeric_bounds(const ReadJob& job, const std::set<syntax::Signature>& learned) {
  warn_of_decimals(job);
  collect_values(job, learned);
  task::Bias& bias = job.task.bias;
  syntax::Symbols& symbols = *job.task.symbols;
  for (std::size_t index = 0; index < bias.types.size(); ++index) {
    task::Type& type = bias.types[index];
    if (!type.numeric) continue;
    sort_constants(symbols, type.constants, job.runtime.budget);
    const auto other =
        std::ranges::find_if_not(type.constants, [&](auto one) { return symbols.is_numeric(one); });
    if (type.constants.empty()) {
      job.runtime.warnings.add(type.location, type.name + " takes no value in any example");
    } else if (other != type.constants.end()) {
      job.runtime.warnings.add(
          type.location, fmt::format("{} takes the value {}, which is no number and counts as above all",
                                     type.name, symbols.to_string(*other)));
    }
    for (const std::string_view relation : {">=", "<="}) {
      task::Mode bound =
          task::comparison_mode(symbols, relation, static_cast<task::TypeId>(index), type.location);
      bound.max_positive = bound.recall = 1;
      bound.is_bound = true;
      bias.bodies.push_back(std::move(bound));
    }
  }
}

}  // namespace surmise::formats::las
