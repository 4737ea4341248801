// Propagates an example, and goes once through the rules for the influences.
#include "learn/conflict/outlook.hpp"

#include <algorithm>

namespace surmise::learn::conflict {
namespace {

constexpr Influence both_ways{true, true, false};

void note_readings(const ground::Rule& rule, const ground::Program& program, const Bracket& bracket,
                   std::vector<Influence>& influences) {
  const std::span<const Literal> body = program.body(rule);
  if (std::ranges::any_of(body, [&](Literal literal) { return bracket.of(literal) == Truth::fails; })) return;
  const Truth head = rule.kind == RuleKind::constraint ? Truth::fails : bracket.of(rule.head);
  const bool true_body_harms = rule.kind != RuleKind::choice && head < Truth::holds;
  const bool true_body_helps = head != Truth::fails;
  for (const Literal literal : body) {
    Influence& influence = influences[at(literal.atom())];
    influence.helps = influence.helps || (literal.negated() ? true_body_harms : true_body_helps);
    influence.harms = influence.harms || (literal.negated() ? true_body_helps : true_body_harms);
  }
}

/// The influence of each atom that the bracket leaves open, on a positive example.
std::vector<Influence> readings_of(const task::Example& example, const Outlook& outlook,
                                   const Bracket& bracket) {
  const GroundContext& context = *outlook.context;
  const ground::Program& program = context.program;
  std::vector<Influence> influences(program.atom_count);
  for (const ground::Rule& rule : program.rules) note_readings(rule, program, bracket, influences);
  for (const ground::WeightRule& rule : program.weight_rules) {
    for (const ground::WeightedLiteral& term : rule.body) influences[at(term.literal.atom())] = both_ways;
  }
  for (const std::shared_ptr<const AtomTable>& table : context.tables.bodies) {
    for (const Atom atom : table->open_atoms()) influences[at(atom)] = both_ways;
  }
  for (const ground::Cost& cost : context.grounding.program().costs) {
    if (outlook.is_ordered) influences[at(cost.literal.atom())] = both_ways;
  }
  std::vector<evaluate::Mismatch> mismatches;
  evaluate::find_mismatches(context.grounding, example, mismatches);
  for (const evaluate::Mismatch& mismatch : mismatches) {
    if (mismatch.when) influences[at(mismatch.when->atom())] = both_ways;
  }
  return influences;
}

std::vector<Influence> influences_of_sources(const task::Example& example, const Outlook& outlook,
                                             const Bracket& bracket) {
  const GroundContext& context = *outlook.context;
  const ground::Program& program = context.program;
  const std::vector<Influence> readings =
      example.positive ? readings_of(example, outlook, bracket) : std::vector<Influence>();
  std::vector<bool> is_source(program.atom_count);
  for (const Atom source : context.sources) is_source[at(source)] = true;
  std::vector<Influence> influences(program.atom_count);
  // The one rule that reads a source derives its learnable atom.
  for (const ground::Rule& rule : program.rules) {
    if (program.body(rule).size() != 1 || !is_source[at(program.body(rule).front().atom())]) continue;
    Influence& influence = influences[at(program.body(rule).front().atom())];
    const Truth truth = bracket.of(rule.head);
    if (example.positive && truth == Truth::open) {
      influence = readings[at(rule.head)];
    } else if (example.positive) {
      influence = {truth == Truth::holds, truth == Truth::fails, truth == Truth::fails};
    }
    influence.helps = influence.helps || (outlook.gains_by_losses && truth < Truth::holds);
  }
  return influences;
}

}  // namespace

std::optional<std::vector<Literal>> misfits_of(const task::Example& example, const GroundContext& context) {
  std::vector<evaluate::Mismatch> mismatches;
  evaluate::find_mismatches(context.grounding, example, mismatches);
  std::vector<Literal> misfits;
  for (const evaluate::Mismatch& mismatch : mismatches) {
    if (mismatch.observation.penalty != task::hard) continue;
    if (!mismatch.when) return std::nullopt;
    misfits.push_back(*mismatch.when);
  }
  return misfits;
}

Outlook make_outlook(const task::Task& task, std::size_t example, const GroundContext& context,
                     const Control& control, const base::Budget& budget) {
  const task::Example& given = task.examples[example];
  Outlook outlook{.example = example,
                  .context = &context,
                  .positive = given.positive,
                  .gains_by_losses = !given.positive};
  for (const task::Ordering& ordering : task.orderings) {
    if (ordering.left != example && ordering.right != example) continue;
    outlook.is_ordered = true;
    outlook.gains_by_losses = outlook.gains_by_losses || !ordering.is_brave;
  }
  const std::optional<std::vector<Literal>> misfits = misfits_of(given, context);
  if (!misfits) return outlook;
  outlook.bracket = control.use(Technique::brackets) ? propagate(context.program, context.sources, *misfits,
                                                                 Constraints::obeyed, control, budget)
                                                     : Bracket();
  if (outlook.bracket && !context.sources.empty())
    outlook.influences = influences_of_sources(given, outlook, *outlook.bracket);
  return outlook;
}

}  // namespace surmise::learn::conflict
