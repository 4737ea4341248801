// Grounds one context in full, and settles on one of its answer sets.
#include "explain/situation.hpp"

#include <algorithm>

#include "evaluate/judge.hpp"
#include "explain/clause.hpp"
#include "solve/solve.hpp"
#include "syntax/predicates.hpp"

namespace surmise::explain {
namespace {

using syntax::Symbol;

std::optional<std::vector<Symbol>> answer_set(const ground::Grounding& grounding,
                                              const ground::Program& program, const base::Budget& budget) {
  const std::optional<solve::Model> model = solve::find_model(program, budget);
  if (!model) return std::nullopt;
  std::vector<Symbol> atoms;
  for (const syntax::Signature predicate : grounding.predicates()) {
    const std::span<const Symbol> facts = grounding.facts(predicate);
    budget.expect(facts.size_bytes());
    atoms.insert(atoms.end(), facts.begin(), facts.end());
    for (const ground::Atom atom : grounding.open_atoms(predicate)) {
      if (model->holds(ground::Literal(atom))) atoms.push_back(grounding.symbol(atom));
    }
  }
  return atoms;
}

void settle(const task::Task& task, std::span<const syntax::Program* const> programs, Situation& situation,
            const base::Runtime& runtime) {
  const ground::Grounding grounding = ground::ground(*task.symbols, programs, runtime, situation.overflow);
  situation.has_choices = grounding.program().atom_count > 0;
  situation.atoms = answer_set(grounding, grounding.program(), runtime.budget);
}

void settle_without_constraints(const task::Task& task, Situation& situation, const base::Runtime& runtime) {
  situation.has_answer_set = false;
  std::vector<syntax::Program> relaxed;
  std::vector<const syntax::Program*> programs;
  relaxed.reserve(situation.programs.size());
  for (const syntax::Program* program : situation.programs) {
    std::erase_if(relaxed.emplace_back(*program).rules, syntax::is_constraint);
    programs.push_back(&relaxed.back());
  }
  settle(task, programs, situation, runtime);
}

/// Admits only the answer sets in which nothing is wrong but what the outcome says.
ground::Program held_to(const ground::Grounding& grounding, const task::Example& example,
                        const evaluate::Outcome& outcome) {
  std::set<Symbol> wrong(outcome.missing.begin(), outcome.missing.end());
  wrong.insert(outcome.extra.begin(), outcome.extra.end());
  std::vector<evaluate::Mismatch> mismatches;
  evaluate::find_mismatches(grounding, example, mismatches);
  ground::Program program = grounding.program();
  for (const evaluate::Mismatch& mismatch : mismatches) {
    if (mismatch.when && !wrong.contains(mismatch.observation.atom)) {
      program.add_rule(ground::RuleKind::constraint, {}, {&*mismatch.when, 1});
    }
  }
  return program;
}

Situation start(const task::Task& task, task::ContextId context, const syntax::Program& hypothesis) {
  return {.programs = {&task.background, &task.contexts[static_cast<std::size_t>(context)], &hypothesis},
          .overflow = evaluate::overflow_under(hypothesis)};
}

}  // namespace

Situation situation_of(const task::Task& task, const task::Example& example,
                       const syntax::Program& hypothesis, const base::Runtime& runtime) {
  Situation situation = start(task, example.context, hypothesis);
  const ground::Grounding grounding =
      ground::ground(*task.symbols, situation.programs, runtime, situation.overflow);
  situation.outcome = evaluate::Judge(grounding, runtime).outcome(example);
  situation.has_choices = grounding.program().atom_count > 0;
  if (!situation.outcome.has_answer_set) {
    settle_without_constraints(task, situation, runtime);
  } else if (example.positive || situation.outcome.failed) {
    situation.atoms = answer_set(grounding, held_to(grounding, example, situation.outcome), runtime.budget);
  } else {
    situation.atoms = answer_set(grounding, grounding.program(), runtime.budget);
  }
  return situation;
}

Situation situation_of(const task::Task& task, const task::Test& test, const syntax::Program& hypothesis,
                       const base::Runtime& runtime) {
  Situation situation = start(task, test.context, hypothesis);
  std::vector<const syntax::Program*> programs = situation.programs;
  programs.push_back(&task.validity);
  settle(task, programs, situation, runtime);
  situation.valid = situation.atoms.has_value();
  programs.pop_back();
  if (!situation.atoms) settle(task, programs, situation, runtime);
  if (!situation.atoms) settle_without_constraints(task, situation, runtime);
  return situation;
}

}  // namespace surmise::explain
