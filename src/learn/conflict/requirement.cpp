// Adds the instances of the pool and the observations to the ground context, and assumes the bracket.
#include "learn/conflict/requirement.hpp"

#include <algorithm>

namespace surmise::learn::conflict {

SwitchedProgram requirement_of(const task::Task& task, const Outlook& outlook, const Pool& pool,
                               const Pool::Filter& wanted, const base::Budget& budget) {
  SwitchedProgram program;
  if (!outlook.bracket) {
    program.add_rule(RuleKind::constraint, {}, {});
    return program;
  }
  const GroundContext& context = *outlook.context;
  program = context.program;
  pool.instantiate(context.tables, *outlook.bracket, &outlook, wanted, program);

  std::vector<evaluate::Mismatch> mismatches;
  evaluate::find_mismatches(context.grounding, task.examples[outlook.example], mismatches);
  for (const auto& [observation, when] : mismatches) {
    const std::span<const Literal> body = when ? std::span(&*when, 1) : std::span<const Literal>();
    if (observation.penalty == task::hard) {
      program.add_rule(RuleKind::constraint, {}, body);
      continue;
    }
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
