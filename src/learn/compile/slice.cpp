// Collects the predicates that are needed for their own sake, and closes them under dependency.
#include "learn/compile/slice.hpp"

#include <algorithm>

#include "evaluate/magic_sets.hpp"
#include "learn/compile/dependencies.hpp"
#include "syntax/predicates.hpp"

namespace surmise::learn::compile {
namespace {

/// Whether the rule defines something, and nothing that is needed.
bool is_spare(const syntax::Symbols& symbols, const syntax::Rule& rule, const Predicates& needed) {
  bool defines = false;
  bool is_needed = false;
  syntax::for_each_defined(symbols, rule, [&](syntax::Signature head) {
    defines = true;
    is_needed = is_needed || needed.contains(head);
  });
  return defines && !is_needed;
}

Predicates seen_by_examples_and_bias(const task::Task& task) {
  syntax::Symbols& symbols = *task.symbols;
  Predicates seen;
  for (const task::Example& example : task.examples) {
    seen.insert(example.closed.begin(), example.closed.end());
    for (const task::Observation& observation : example.observations)
      seen.insert(symbols.signature(observation.atom));
  }
  for (const task::Mode& mode : task.bias.bodies) {
    if (mode.kind == task::ModeKind::atom) seen.insert(symbols.signature(mode.pattern));
  }
  for (const task::Type& type : task.bias.types) seen.insert({symbols.name(type.name), 1});
  for (const task::ListedRule& rule : task.bias.listed) syntax::add_used(symbols, rule.program, seen);
  return seen;
}

Predicates needed_predicates(const task::Task& task, std::span<const syntax::Program* const> programs,
                             const Dependencies& dependencies, const Predicates& learnable) {
  syntax::Symbols& symbols = *task.symbols;
  Predicates needed = seen_by_examples_and_bias(task);
  needed.insert(learnable.begin(), learnable.end());
  needed.merge(dependencies.unstratified());
  Predicates defined = learnable;
  for (const syntax::Program* program : programs) {
    syntax::add_defined(symbols, *program, defined);
    for (const syntax::Rule& rule : program->rules) {
      if (is_spare(symbols, rule, {}) || std::holds_alternative<syntax::Shown>(rule.head)) continue;
      syntax::for_each_used(symbols, rule,
                            [&](syntax::Signature used, bool /*monotone*/) { needed.insert(used); });
    }
  }
  for (const syntax::Signature predicate : defined) {
    if (defined.contains(syntax::complement(symbols, predicate))) needed.insert(predicate);
  }
  return dependencies.below(std::move(needed));
}

}  // namespace

std::optional<task::Task> slice(const task::Task& task, const Control& control, const base::Budget& budget) {
  const syntax::Symbols& symbols = *task.symbols;
  std::vector<const syntax::Program*> programs{&task.background};
  for (const syntax::Program& context : task.contexts) programs.push_back(&context);
  const Dependencies dependencies(symbols, programs, budget);
  const Predicates learnable = evaluate::learnable_predicates(task);
  const Predicates above = dependencies.above(learnable);
  const auto any_rule = [&](const Predicates& needed) {
    return std::ranges::any_of(programs, [&](const syntax::Program* program) {
      return std::ranges::any_of(program->rules, [&](const syntax::Rule& rule) {
        bool is_a_burden = !std::holds_alternative<syntax::Literal>(rule.head);
        syntax::for_each_defined(symbols, rule,
                                 [&](syntax::Signature head) { is_a_burden |= above.contains(head); });
        return is_a_burden && is_spare(symbols, rule, needed);
      });
    });
  };
  // Most tasks have no such rule at all, and are spared the pass over their facts.
  if (!any_rule(learnable)) return std::nullopt;
  const Predicates needed = needed_predicates(task, programs, dependencies, learnable);
  if (!any_rule(needed) || !control.use(Technique::slicing)) return std::nullopt;

  task::Task sliced = task;
  const auto cut = [&](syntax::Program& program) {
    budget.check();
    std::erase_if(program.rules, [&](const syntax::Rule& rule) { return is_spare(symbols, rule, needed); });
  };
  cut(sliced.background);
  std::ranges::for_each(sliced.contexts, cut);
  return sliced;
}

}  // namespace surmise::learn::compile
