// Prepares one Grounder for all contexts, and takes the free choices of switches and sources out of each
// grounding.
#include "learn/conflict/ground_context.hpp"

#include <algorithm>

#include "evaluate/magic_sets.hpp"
#include "learn/conflict/priceable.hpp"
#include "syntax/predicates.hpp"

namespace surmise::learn::conflict {
namespace {

/// Beside what the task's rules read, a learnable atom matters if a learned body or an example can see it.
compile::Readers readers_of(const task::Task& task, const Catalog& catalog, const SwitchedRules& rules) {
  compile::Readers readers{.program = &rules.program()};
  for (const syntax::Symbol pattern : catalog.patterns())
    readers.predicates.insert(task.symbols->signature(pattern));
  for (const task::Example& example : task.examples) {
    readers.predicates.insert(example.closed.begin(), example.closed.end());
    for (const task::Observation& observation : example.observations)
      readers.predicates.insert(task.symbols->signature(observation.atom));
  }
  return readers;
}

}  // namespace

GroundContexts::GroundContexts(const task::Task& task, const SwitchedRules& rules, const Catalog* catalog,
                               const Control& control, const base::Runtime& runtime)
    : task_(task),
      catalog_(catalog),
      runtime_(runtime),
      switch_predicate_(rules.switch_predicate()),
      contexts_(task.contexts.size()) {
  const auto prepare_grounder = [&](const syntax::Program& added, const syntax::Program& switched,
                                    const std::set<syntax::Signature>& varying) {
    const syntax::Program* programs[] = {&task.background, &added, &switched};
    grounder_ = std::make_unique<ground::Grounder>(*task.symbols, programs, varying, runtime,
                                                   &task.background_memo, ground::Overflow::wrap);
  };
  if (catalog != nullptr) {
    abducibles_ = compile::make_abducibles(task, compile::contexts_of_examples(task), control, runtime.budget,
                                           readers_of(task, *catalog, rules));
    prepare_grounder(abducibles_->background, rules.program(), abducibles_->varying);
    return;
  }
  std::set<syntax::Signature> varying;
  for (const syntax::Program& context : task.contexts) syntax::add_defined(*task.symbols, context, varying);
  // The magic facts are those of all examples, so with several contexts each would ground the others' atoms
  // too.
  const bool restricts = task.contexts.size() == 1 && control.use(Technique::magic_sets);
  const evaluate::MagicSets magic(
      task, restricts ? evaluate::learnable_predicates(task) : std::set<syntax::Signature>(), runtime.budget);
  prepare_grounder(magic.facts(), magic.restrict(rules.program()), varying);
}

void GroundContexts::prepare(std::span<const std::size_t> examples) {
  std::vector<std::size_t> missing;
  for (const std::size_t example : examples) {
    if (!contexts_[context_of(example)]) missing.push_back(context_of(example));
  }
  std::ranges::sort(missing);
  missing.erase(std::unique(missing.begin(), missing.end()), missing.end());
  const base::Workers one_thread{1};
  const base::Runtime inner{runtime_.budget, missing.size() > 1 ? one_thread : runtime_.workers,
                            runtime_.warnings};
  runtime_.workers.for_each(missing.size(), [&](std::size_t i) {
    contexts_[missing[i]] = std::make_unique<const GroundContext>(ground(missing[i], inner));
  });
}

GroundContext GroundContexts::ground(std::size_t context, const base::Runtime& runtime) const {
  runtime.budget.check();
  std::vector<const syntax::Program*> additions{&task_.contexts[context]};
  if (abducibles_ && !abducibles_->contexts.empty()) additions.push_back(&abducibles_->contexts[context]);
  GroundContext result{grounder_->ground(additions, runtime, ground::Overflow::wrap)};
  const ground::Grounding& grounding = result.grounding;
  runtime.budget.expect(size_of(grounding.program()) * sizeof(ground::Rule) / 2);
  result.program = {grounding.program()};
  result.program.costs.clear();

  std::vector<bool> is_free(result.program.atom_count);
  const syntax::Symbols& symbols = *task_.symbols;
  for (const Atom atom : grounding.open_atoms(switch_predicate_)) {
    const syntax::Symbol number = symbols.arguments(grounding.symbol(atom)).front();
    result.program.switches.push_back({atom, static_cast<std::uint32_t>(symbols.number_of(number))});
    is_free[at(atom)] = true;
  }
  if (abducibles_) {
    const std::span<const Atom> sources = grounding.open_atoms(abducibles_->source);
    result.sources.assign(sources.begin(), sources.end());
    for (const Atom source : sources) is_free[at(source)] = true;
    result.tables = catalog_->tabulate(grounding, sources, runtime.budget);
    check_magnitudes(task_, result.tables);
  }
  std::erase_if(result.program.rules, [&](const ground::Rule& rule) {
    return rule.kind == RuleKind::choice && is_free[at(rule.head)];
  });
  return result;
}

}  // namespace surmise::learn::conflict
