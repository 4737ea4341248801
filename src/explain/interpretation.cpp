// The answer set is a program of facts, and each question one more rule:
// `instance((VARIABLES), HEAD, (PREMISES)) :- goal(HEAD), BODY.`
#include "explain/interpretation.hpp"

#include <algorithm>

#include "syntax/terms.hpp"

namespace surmise::explain {
namespace {

using syntax::Symbol;
using syntax::Term;

bool has_anonymous(const Term& term) {
  return term.kind == syntax::TermKind::anonymous || std::ranges::any_of(term.arguments, has_anonymous);
}

syntax::Signature auxiliary(syntax::Symbols& symbols, const char* name, std::uint32_t arity) {
  return {symbols.name(std::string(task::auxiliary_prefix) + name), arity};
}

}  // namespace

Interpretation::Interpretation(syntax::Symbols& symbols, const Situation& situation,
                               const base::Runtime& runtime)
    : symbols_(symbols),
      runtime_{runtime.budget, runtime.workers, ignored_},
      goal_(auxiliary(symbols, "goal", 1)),
      instance_(auxiliary(symbols, "instance", 3)) {
  // The constants stay with the programs that define them, since the order of those decides.
  std::vector<syntax::Program> parts(1);
  parts.front().facts = situation.atoms.value_or(std::vector<Symbol>{});
  base::Ticker ticker(runtime.budget);
  for (const Symbol atom : parts.front().facts) {
    ticker.tick();
    atoms_.insert(atom);
  }
  for (const syntax::Program* program : situation.programs)
    parts.push_back({.constants = program->constants});
  std::vector<const syntax::Program*> programs;
  programs.reserve(parts.size());
  for (const syntax::Program& part : parts) programs.push_back(&part);
  grounder_.emplace(symbols, programs, std::set{goal_, instance_}, runtime_);
}

std::vector<Instance> Interpretation::instances(const Term* head, std::span<const Symbol> goals,
                                                std::span<const syntax::BodyItem> body) const {
  syntax::Program question;
  syntax::Rule rule{.body = {body.begin(), body.end()}};
  std::vector<syntax::Name> names;
  std::vector<Term> premises;
  Term head_value = syntax::symbol_term(symbols_.number(0));
  if (head != nullptr) {
    for (const Symbol goal : goals) question.facts.push_back(symbols_.function(goal_.name, {&goal, 1}));
    add_variables(*head, names);
    rule.body.emplace_back(syntax::atom_literal(syntax::function_term(symbols_, goal_.name, {*head})));
    head_value = *head;
  }
  for (const syntax::BodyItem& item : body) {
    add_variables(item, names);
    const Term* atom = atom_of(item, syntax::Sign::positive);
    if (atom != nullptr)
      premises.push_back(has_anonymous(*atom) ? syntax::symbol_term(Symbol::infimum) : *atom);
  }
  std::stable_partition(names.begin(), names.end(),
                        [&](syntax::Name name) { return !symbols_.text(name).starts_with("__"); });
  std::vector<Term> variables;
  variables.reserve(names.size());
  for (const syntax::Name name : names) variables.push_back(syntax::variable_term(name));
  const auto tuple = [&](std::vector<Term> terms) {
    return syntax::function_term(symbols_, {}, std::move(terms));
  };
  rule.head = syntax::atom_literal(
      syntax::function_term(symbols_, instance_.name, {tuple(variables), head_value, tuple(premises)}));
  question.rules.push_back(std::move(rule));

  const syntax::Program* additions[] = {&question};
  // A question leaves out parts of a body, so it may overflow where its rule does not.
  const ground::Grounding grounding = grounder_->ground(additions, runtime_, ground::Overflow::wrap);
  std::vector<Symbol> answers(grounding.facts(instance_).begin(), grounding.facts(instance_).end());
  std::ranges::sort(answers, syntax::TermOrder{symbols_});

  // An interval or a pool is spelled out anew in the rule's head, so not every answer is an instance.
  const std::unordered_set<Symbol> wanted(goals.begin(), goals.end());
  const auto is_true = [&](Symbol premise) { return premise == Symbol::infimum || holds(premise); };
  base::Ticker ticker(runtime_.budget);
  std::vector<Instance> instances;
  for (const Symbol answer : answers) {
    ticker.tick(16);
    const std::span<const Symbol> parts = symbols_.arguments(answer);
    const std::span<const Symbol> atoms = symbols_.arguments(parts[2]);
    if ((head != nullptr && !wanted.contains(parts[1])) || !std::ranges::all_of(atoms, is_true)) continue;
    Instance& instance = instances.emplace_back(Instance{parts[1], {}, {atoms.begin(), atoms.end()}});
    for (std::size_t i = 0; i < names.size(); ++i)
      instance.binding[names[i]] = symbols_.arguments(parts[0])[i];
  }
  return instances;
}

}  // namespace surmise::explain
