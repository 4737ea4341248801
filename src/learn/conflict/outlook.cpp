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
std::vector<Influence> readings_of(const task::Example& example, const GroundContext& context,
                                   const Bracket& bracket) {
  const ground::Program& program = context.program;
  std::vector<Influence> influences(program.atom_count);
  for (const ground::Rule& rule : program.rules) note_readings(rule, program, bracket, influences);
  for (const ground::WeightRule& rule : program.weight_rules) {
    for (const ground::WeightedLiteral& term : rule.body) influences[at(term.literal.atom())] = both_ways;
  }
  for (const std::shared_ptr<const AtomTable>& table : context.tables.bodies) {
    for (const Atom atom : table->open_atoms()) influences[at(atom)] = both_ways;
  }
  std::vector<evaluate::Mismatch> mismatches;
  evaluate::find_mismatches(context.grounding, example, mismatches);
  for (const evaluate::Mismatch& mismatch : mismatches) {
    if (mismatch.when) influences[at(mismatch.when->atom())] = both_ways;
  }
  return influences;
}

std::vector<Influence> influences_of_sources(const task::Example& example, const GroundContext& context,
                                             const Bracket& bracket) {
  const ground::Program& program = context.program;
  const std::vector<Influence> readings =
      example.positive ? readings_of(example, context, bracket) : std::vector<Influence>();
  std::vector<bool> is_source(program.atom_count);
  for (const Atom source : context.sources) is_source[at(source)] = true;
  std::vector<Influence> influences(program.atom_count);
  // The one rule that reads a source derives its learnable atom.
  for (const ground::Rule& rule : program.rules) {
    if (program.body(rule).size() != 1 || !is_source[at(program.body(rule).front().atom())]) continue;
    Influence& influence = influences[at(program.body(rule).front().atom())];
    const Truth truth = bracket.of(rule.head);
    if (!example.positive) {
      influence.helps = truth < Truth::holds;
    } else if (truth == Truth::open) {
      influence = readings[at(rule.head)];
    } else {
      influence = {truth == Truth::holds, truth == Truth::fails, truth == Truth::fails};
    }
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
  Outlook outlook{example, &context, given.positive};
  const std::optional<std::vector<Literal>> misfits = misfits_of(given, context);
  if (!misfits) return outlook;
  outlook.bracket = control.use(Technique::brackets)
                        ? propagate(context.program, context.sources, *misfits, Constraints::obeyed, budget)
                        : Bracket();
  if (outlook.bracket && !context.sources.empty())
    outlook.influences = influences_of_sources(given, context, *outlook.bracket);
  return outlook;
}

}  // namespace surmise::learn::conflict
