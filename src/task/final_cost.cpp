// Grounds each of the two programs with the facts that it sees.
#include "task/final_cost.hpp"

#include <algorithm>
#include <array>

#include "syntax/predicates.hpp"
#include "syntax/terms.hpp"
#include "task/filter.hpp"
#include "task/scoring.hpp"

namespace surmise::task {
namespace {

bool reads_only_positively(const syntax::Symbols& symbols, const syntax::Program& program) {
  bool all = true;
  for (const syntax::Rule& rule : program.rules)
    syntax::for_each_used(symbols, rule,
                          [&](syntax::Signature /*used*/, bool monotone) { all = all && monotone; });
  return all;
}

/// `trait(X) :- given(X).` A trait that the program also derives by itself then stays apart from its source.
syntax::Program with_source(syntax::Symbols& symbols, syntax::Program program, syntax::Name trait,
                            syntax::Name given) {
  const auto literal = [&](syntax::Name name) {
    return syntax::atom_literal(
        syntax::function_term(symbols, name, {syntax::variable_term(symbols.name("X"))}));
  };
  program.rules.push_back({literal(trait), {literal(given)}});
  return program;
}

ground::Grounder prepare_alone(syntax::Symbols& symbols, const syntax::Program& program,
                               const std::set<syntax::Signature>& varying, const base::Runtime& runtime) {
  return {symbols, std::array{&program}, varying, runtime};
}

/// The programs are grounded for rules that the user never sees, so their warnings are not passed on.
}  // namespace

FinalCost::FinalCost(syntax::Symbols& symbols, const syntax::Program& of_rule,
                     const syntax::Program& of_hypothesis, base::Location location,
                     const base::Runtime& runtime)
    : symbols_(symbols),
      location_(location),
      given_{symbols.name(std::string(auxiliary_prefix) + "trait"), 1},
      of_rule_(prepare_alone(symbols, of_rule, {{symbols.name("in_head"), 1}, {symbols.name("in_body"), 1}},
                             runtime)),
      of_hypothesis_(prepare_alone(symbols, with_source(symbols, of_hypothesis, trait_.name, given_.name),
                                   {given_}, runtime)),
      is_monotone_(reads_only_positively(symbols, of_rule) && reads_only_positively(symbols, of_hypothesis)) {
}

void FinalCost::refuse(const std::string& fault) const {
  throw base::InputError(location_, "the #final_bias " + fault);
}

/// A reward would make every bound on the rules' own costs false.
Score FinalCost::weight_of(syntax::Symbol penalty) const {
  const syntax::Symbol weight = symbols_.arguments(penalty)[0];
  if (symbols_.kind(weight) != syntax::SymbolKind::number || symbols_.number_of(weight) < 0)
    refuse("gives " + symbols_.to_string(penalty) + ", but a weight there must be a number from 0 up");
  return symbols_.number_of(weight);
}

std::vector<syntax::Symbol> FinalCost::traits_of(const syntax::Program& rule,
                                                 const base::Budget& budget) const {
  const ground::Grounding grounding = ground_quietly(of_rule_, rule, budget);
  if (!grounding.open_atoms(trait_).empty())
    refuse("reads intermediate/1, which the #bias leaves to a choice");
  std::vector<syntax::Symbol> traits;
  for (const syntax::Symbol atom : grounding.facts(trait_))
    traits.push_back(symbols_.function(given_.name, symbols_.arguments(atom)));
  return traits;
}

std::optional<Score> FinalCost::cost(std::span<const syntax::Symbol> traits,
                                     const base::Budget& budget) const {
  const ground::Grounding grounding =
      ground_quietly(of_hypothesis_, {.facts = {traits.begin(), traits.end()}}, budget);
  for (const syntax::Symbol penalty : grounding.facts(penalty_)) weight_of(penalty);
  return sum_of_penalties(symbols_, grounding,
                          [&](const std::string& fault) { refuse(fault + " for some hypothesis"); });
}

FinalCost::Open FinalCost::leave_open(std::span<const syntax::Symbol> traits,
                                      const base::Budget& budget) const {
  syntax::Program choices;
  for (const syntax::Symbol trait : traits)
    choices.rules.push_back(
        {syntax::SetAggregate{.elements = {{syntax::atom_literal(syntax::symbol_term(trait))}}}});
  const ground::Grounding grounding = ground_quietly(of_hypothesis_, choices, budget);
  Open open{grounding.program(), {}};
  ground::Program& program = open.program;
  std::vector<bool> is_trait(program.atom_count);
  for (const syntax::Symbol trait : traits) {
    const std::optional<ground::Atom> atom = grounding.open_atom(trait);
    open.traits.push_back(atom ? *atom : program.add_atom());
    if (atom) is_trait[static_cast<std::size_t>(*atom)] = true;
  }
  std::erase_if(program.rules, [&](const ground::Rule& rule) {
    return rule.kind == ground::RuleKind::choice && is_trait[static_cast<std::size_t>(rule.head)];
  });
  program.costs.clear();
  const auto charge = [&](ground::Atom atom, syntax::Symbol penalty) {
    if (const Score weight = weight_of(penalty); weight > 0)
      program.costs.push_back({ground::Literal(atom), weight});
  };
  const ground::Atom truth = program.add_atom();
  program.add_rule(ground::RuleKind::normal, truth, {});
  for (const syntax::Symbol penalty : grounding.facts(penalty_)) charge(truth, penalty);
  for (const ground::Atom atom : grounding.open_atoms(penalty_)) charge(atom, grounding.symbol(atom));
  return open;
}

}  // namespace surmise::task
