// Adds the instances of the pool and the observations to the ground context, and assumes the bracket.
#include "learn/conflict/requirement.hpp"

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
  return assume(std::move(program), *outlook.bracket, budget);
}

}  // namespace surmise::learn::conflict
