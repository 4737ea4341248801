// Gives the plain evaluator a smaller task.
#include "explain/samples.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "task/pattern.hpp"

namespace surmise::explain {
namespace {

using syntax::Symbol;

std::vector<evaluate::Outcome> judge(const task::Task& task, std::vector<task::Example> examples,
                                     const syntax::Program& hypothesis, const base::Runtime& runtime) {
  task::Task part{
      .sources = task.sources, .symbols = task.symbols, .background = task.background, .prolog = task.prolog};
  part.bias.settings = task.bias.settings;
  std::map<task::ContextId, task::ContextId> contexts;
  for (task::Example& example : examples) {
    const auto [entry, is_new] =
        contexts.try_emplace(example.context, static_cast<task::ContextId>(contexts.size()));
    if (is_new) part.contexts.push_back(task.contexts[static_cast<std::size_t>(example.context)]);
    example.context = entry->second;
  }
  part.examples = std::move(examples);
  return evaluate::Evaluator(part, runtime).evaluate(hypothesis).outcomes;
}

/// The guards of the one head mode that fits the atom; none if there are several.
std::vector<Symbol> guards_of(const task::Task& task, Symbol atom) {
  syntax::Symbols& symbols = *task.symbols;
  std::vector<Symbol> guards;
  int fitting = 0;
  for (const task::Mode& head : task.bias.heads) {
    std::array<Symbol, task::most_slots> values{};
    if (head.kind != task::ModeKind::atom || !task::match(symbols, head.pattern, atom, values)) continue;
    if (++fitting > 1) return {};
    for (std::size_t i = 0; i < head.slots.size(); ++i) {
      if (head.slots[i].kind == task::SlotKind::constant) continue;
      const task::Type& type = task.bias.types[static_cast<std::size_t>(head.slots[i].type)];
      guards.push_back(symbols.function(symbols.name(type.name), {&values[i], 1}));
    }
  }
  return guards;
}

}  // namespace

std::vector<evaluate::Outcome> outcomes_of(const task::Task& task, std::span<const std::size_t> examples,
                                           const syntax::Program& hypothesis, const base::Runtime& runtime) {
  std::vector<task::Example> chosen;
  chosen.reserve(examples.size());
  for (const std::size_t example : examples) chosen.push_back(task.examples[example]);
  return judge(task, std::move(chosen), hypothesis, runtime);
}

std::optional<Symbol> failing_guard(const task::Task& task, const task::Example& example,
                                    std::span<const Symbol> atoms, const syntax::Program& hypothesis,
                                    const base::Runtime& runtime) {
  if (!task.bias.guards) return std::nullopt;
  task::Example probe{.id = example.id, .context = example.context};
  std::set<Symbol> seen;
  for (const Symbol atom : atoms) {
    runtime.budget.check();
    for (const Symbol guard : guards_of(task, atom)) {
      if (seen.insert(guard).second) probe.observations.push_back({guard});
    }
  }
  if (probe.observations.empty()) return std::nullopt;
  const evaluate::Outcome outcome = judge(task, {probe}, hypothesis, runtime).front();
  return outcome.has_answer_set && !outcome.missing.empty() ? std::optional(outcome.missing.front())
                                                            : std::nullopt;
}

}  // namespace surmise::explain
