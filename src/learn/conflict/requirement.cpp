// Adds the instances of the pool and the observations to the ground context, and assumes the bracket.
#include "learn/conflict/requirement.hpp"

#include <algorithm>

#include "learn/conflict/guesses.hpp"

namespace surmise::learn::conflict {

SwitchedProgram requirement_of(const task::Task& task, const Outlook& outlook, const Pool& pool,
                               const Pool::Filter& wanted, Costs costs, const base::Budget& budget) {
  SwitchedProgram program;
  if (!outlook.bracket) {
    program.add_rule(RuleKind::constraint, {}, {});
    return program;
  }
  const GroundContext& context = *outlook.context;
  program = context.program;
  pool.instantiate(context.tables, *outlook.bracket, &outlook, wanted, program);
  if (costs == Costs::preferences) pool.add_preferences(context, *outlook.bracket, wanted, program);

  std::vector<evaluate::Mismatch> mismatches;
  evaluate::find_mismatches(context.grounding, task.examples[outlook.example], mismatches);
  for (const auto& [observation, when] : mismatches) {
    const std::span<const Literal> body = when ? std::span(&*when, 1) : std::span<const Literal>();
    if (observation.penalty == task::hard) {
      program.add_rule(RuleKind::constraint, {}, body);
      continue;
    }
    if (costs != Costs::wrong_atoms) continue;
    const Atom wrong = program.add_atom();
    program.add_rule(RuleKind::normal, wrong, body);
    program.costs.push_back({Literal(wrong), observation.penalty});
  }
  std::vector<bool> is_unwanted(program.atom_count);
  for (const Switch& one : program.switches) is_unwanted[at(one.atom)] = !wanted(one.candidate);
  // The shift of a disjunction has to stay with it.
  if (program.disjunctions.empty()) {
    std::erase_if(program.rules, [&](const ground::Rule& rule) {
      return std::ranges::any_of(program.body(rule), [&](Literal literal) {
        return !literal.negated() && is_unwanted[at(literal.atom())];
      });
    });
  }
  return assume(std::move(program), *outlook.bracket, budget);
}

SwitchedProgram counterexample_of(const GroundContext& context, const std::vector<bool>& answer_set,
                                  std::span<const Literal> misfits, const Pool& pool,
                                  const Pool::Filter& wanted, Costs costs, const Control& control,
                                  const base::Budget& budget) {
  SwitchedProgram program = follow(context.program, answer_set, budget);
  for (const Literal literal : misfits) forbid(program, literal);
  // Without its constraints a stratified program always has a model, so the bracket holds whatever is
  // learned.
  Bracket bracket;
  if (!pool.empty() && control.use(Technique::brackets))
    bracket =
        propagate(program, context.sources, {}, Constraints::ignored, control, budget).value_or(Bracket());
  if (costs == Costs::preferences) pool.add_preferences(context, bracket, wanted, program);
  if (pool.empty()) return program;
  pool.instantiate(context.tables, bracket, nullptr, wanted, program);
  // The candidates may close further cycles through `not`.
  return follow(assume(std::move(program), bracket, budget), answer_set, budget);
}

Choice fatal_candidates(const SwitchedProgram& requirement) {
  std::vector<bool> is_forbidden(requirement.atom_count);
  for (const ground::Rule& rule : requirement.rules) {
    const std::span<const Literal> body = requirement.body(rule);
    if (rule.kind == RuleKind::constraint && body.size() == 1 && !body.front().negated())
      is_forbidden[at(body.front().atom())] = true;
  }
  Choice fatal;
  for (const Switch& one : requirement.switches) {
    if (is_forbidden[at(one.atom)]) fatal.push_back(one.candidate);
  }
  std::ranges::sort(fatal);
  return fatal;
}

}  // namespace surmise::learn::conflict
