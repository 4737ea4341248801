// Slices follow dependencies between predicates, over the rules of the background and all contexts.
#include "formats/slice.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <mutex>
#include <utility>

#include "base/growth.hpp"
#include "syntax/predicates.hpp"

namespace surmise::formats {

using syntax::Signature;
using syntax::Symbol;

namespace {

std::map<Signature, task::Type*> types_without_constants(task::Task& task) {
  std::map<Signature, task::Type*> types;
  for (const auto* modes : {&task.bias.heads, &task.bias.bodies}) {
    for (const task::Mode& mode : *modes) {
      for (const task::Slot& slot : mode.slots) {
        task::Type& type = task.bias.types[static_cast<std::size_t>(slot.type)];
        if (slot.kind == task::SlotKind::constant && type.constants.empty()) {
          types[{task.symbols->name(type.name), 1}] = &type;
        }
      }
    }
  }
  return types;
}

}  // namespace

Slice::Slice(const task::Task& task, std::set<Signature> roots, const base::Budget& budget)
    : task_(task), predicates_(std::move(roots)) {
  base::Ticker ticker(budget);
  std::multimap<Signature, const syntax::Rule*> definitions;
  const auto index = [&](const syntax::Program& program) {
    for (const syntax::Rule& rule : program.rules) {
      ticker.tick();
      syntax::for_each_defined(*task.symbols, rule,
                               [&](Signature head) { definitions.emplace(head, &rule); });
    }
  };
  index(task.background);
  std::ranges::for_each(task.contexts, index);

  std::set<const syntax::Rule*> followed;
  for (std::vector pending(predicates_.begin(), predicates_.end()); !pending.empty();) {
    const auto [first, last] = definitions.equal_range(pending.back());
    pending.pop_back();
    for (auto entry = first; entry != last; ++entry) {
      ticker.tick();
      if (!followed.insert(entry->second).second) continue;
      syntax::for_each_used(*task.symbols, *entry->second, [&](Signature used, bool /*monotone*/) {
        if (predicates_.insert(used).second) pending.push_back(used);
      });
    }
  }
}

syntax::Program Slice::cut(const syntax::Program& program, const base::Budget& budget) const {
  base::Ticker ticker(budget);
  syntax::Program part{.constants = program.constants};
  for (const Symbol fact : program.facts) {
    if (predicates_.contains(task_.symbols->signature(fact))) part.facts.push_back(fact);
  }
  for (const syntax::Rule& rule : program.rules) {
    bool needed = false;
    syntax::for_each_defined(*task_.symbols, rule,
                             [&](Signature head) { needed |= predicates_.contains(head); });
    ticker.tick();
    if (!needed) continue;
    base::make_room(part.rules, 1, budget);
    part.rules.push_back(rule);
  }
  return part;
}

void Slice::ground_each(const base::Runtime& runtime,
                        const std::function<void(std::size_t, const ground::Grounding&)>& visit) const {
  base::Ticker ticker(runtime.budget);
  std::vector<syntax::Program> parts(std::max<std::size_t>(task_.contexts.size(), 1));
  std::set<Signature> varying;
  for (std::size_t i = 0; i < task_.contexts.size(); ++i) {
    ticker.tick(static_cast<std::int64_t>(task_.contexts[i].facts.size()) + 1);
    parts[i] = cut(task_.contexts[i], runtime.budget);
    syntax::add_defined(*task_.symbols, parts[i], varying);
  }
  const syntax::Program background = cut(task_.background, runtime.budget);
  // Without a hypothesis the predicates to be learned look undefined, which is no cause for a warning.
  base::Warnings dropped;
  const base::Runtime quiet{runtime.budget, runtime.workers, dropped};
  const ground::Grounder grounder(*task_.symbols, std::array{&background}, varying, quiet);
  runtime.workers.for_each(parts.size(), [&](std::size_t i) {
    runtime.budget.check();
    visit(i, grounder.ground(std::array{&std::as_const(parts[i])}, quiet));
  });
}

std::vector<Symbol> possible_values(const syntax::Symbols& symbols, const ground::Grounding& grounding,
                                    Signature predicate, std::size_t argument) {
  std::vector<Symbol> values;
  const auto add = [&](Symbol atom) { values.push_back(symbols.arguments(atom)[argument]); };
  std::ranges::for_each(grounding.facts(predicate), add);
  for (const ground::Atom atom : grounding.open_atoms(predicate)) add(grounding.symbol(atom));
  return values;
}

void sort_constants(const syntax::Symbols& symbols, std::vector<Symbol>& constants,
                    const base::Budget& budget) {
  base::Ticker ticker(budget);
  std::ranges::sort(constants, [&](Symbol left, Symbol right) {
    ticker.tick();
    return symbols.compare(left, right) < 0;
  });
  constants.erase(std::unique(constants.begin(), constants.end()), constants.end());
}

void add_type_constants(task::Task& task, const base::Runtime& runtime) {
  const std::map<Signature, task::Type*> types = types_without_constants(task);
  if (types.empty()) return;
  const syntax::Symbols& symbols = *task.symbols;
  std::set<Signature> roots;
  for (const auto& entry : types) roots.insert(entry.first);
  std::mutex mutex;
  const auto collect = [&](std::size_t context, const ground::Grounding& grounding) {
    const std::lock_guard lock(mutex);
    for (const auto& [predicate, type] : types) {
      if (context > 0 && grounding.is_shared(predicate)) continue;
      const std::vector<Symbol> values = possible_values(symbols, grounding, predicate, 0);
      type->constants.insert(type->constants.end(), values.begin(), values.end());
    }
  };
  Slice(task, roots, runtime.budget).ground_each(runtime, collect);
  for (const auto& [predicate, type] : types) {
    sort_constants(symbols, type->constants, runtime.budget);
    if (!type->constants.empty()) continue;
    runtime.warnings.add(type->location,
                         fmt::format("type '{0}' has no constants: no atom of {0}/1 holds", type->name));
  }
}

}  // namespace surmise::formats
