// Finds the predicates that only examples look at, and ties their rules to the observed atoms.
#include "evaluate/magic_sets.hpp"

#include <algorithm>
#include <string>

#include "syntax/predicates.hpp"
#include "syntax/terms.hpp"
#include "task/modes.hpp"

namespace surmise::evaluate {
namespace {

using syntax::Term;
using syntax::TermKind;

const Term* positive_atom(const syntax::Literal* literal) {
  if (literal == nullptr || literal->sign != syntax::Sign::positive) return nullptr;
  return std::get_if<Term>(&literal->atom);
}

/// The magic literal must not bind a variable that the body leaves free: that would hide an unsafe rule.
bool body_binds(const syntax::Rule& rule, const Term& head) {
  if (!syntax::is_pattern(head)) return false;
  std::set<syntax::Name> needed;
  syntax::add_matched_variables(head, needed);
  std::set<syntax::Name> bound;
  for (const syntax::BodyItem& item : rule.body) {
    if (const Term* atom = positive_atom(std::get_if<syntax::Literal>(&item))) {
      syntax::add_matched_variables(*atom, bound);
    }
  }
  return std::ranges::includes(bound, needed);
}

}  // namespace

MagicSets::MagicSets(const task::Task& task, const std::set<syntax::Signature>& heads,
                     const base::Budget& budget)
    : symbols_(*task.symbols), budget_(budget) {
  base::Ticker ticker(budget);
  std::set<syntax::Signature> read;
  std::set<syntax::Signature> defined;
  const auto scan = [&](const syntax::Program& program) {
    ticker.tick(std::ssize(program.rules) + 1);
    syntax::add_used(symbols_, program, read);
    ticker.tick(std::ssize(program.rules));
    syntax::add_defined(symbols_, program, defined);
  };
  scan(task.background);
  for (const syntax::Program& context : task.contexts) scan(context);
  for (const task::Example& example : task.examples)
    read.insert(example.closed.begin(), example.closed.end());

  for (const syntax::Signature head : heads) {
    ticker.tick();
    if (read.contains(head) || defined.contains(syntax::complement(symbols_, head))) continue;
    const std::string name = std::string(task::auxiliary_prefix) + "asked_" + std::to_string(asked_.size());
    asked_.emplace(head, symbols_.name(name));
  }
  if (asked_.empty()) return;
  for (const task::Example& example : task.examples) {
    for (const task::Observation& observation : example.observations) {
      const auto asked = asked_.find(symbols_.signature(observation.atom));
      if (asked == asked_.end()) continue;
      facts_.facts.push_back(symbols_.function(asked->second, symbols_.arguments(observation.atom)));
    }
  }
}

syntax::Program MagicSets::restrict(const syntax::Program& given) const {
  base::Ticker ticker(budget_);
  syntax::Program rules{.facts = given.facts, .constants = given.constants, .shown = given.shown};
  rules.rules.reserve(given.rules.size());
  for (const syntax::Rule& rule : given.rules) {
    ticker.tick();
    rules.rules.push_back(rule);
  }
  if (asked_.empty()) return rules;
  std::set<syntax::Signature> read;
  std::set<syntax::Signature> defined;
  syntax::add_used(symbols_, rules, read);
  ticker.tick(std::ssize(rules.rules));
  syntax::add_defined(symbols_, rules, defined);
  for (syntax::Rule& rule : rules.rules) {
    ticker.tick();
    const Term* head = positive_atom(std::get_if<syntax::Literal>(&rule.head));
    if (head == nullptr || head->kind != TermKind::function || !body_binds(rule, *head)) continue;
    const syntax::Signature predicate{head->name, static_cast<std::uint32_t>(head->arguments.size())};
    const auto asked = asked_.find(predicate);
    if (asked == asked_.end() || read.contains(predicate)) continue;
    if (defined.contains(syntax::complement(symbols_, predicate))) continue;
    Term demand = *head;
    demand.name = asked->second;
    rule.body.insert(rule.body.begin(),
                     syntax::Literal{syntax::Sign::positive, std::move(demand), rule.location});
  }
  return rules;
}

std::set<syntax::Signature> learnable_predicates(const task::Task& task) {
  std::set<syntax::Signature> predicates;
  for (const task::Mode* head : task::head_atoms(task.bias))
    predicates.insert(task.symbols->signature(head->pattern));
  for (const task::ListedRule& rule : task.bias.listed) {
    syntax::add_defined(*task.symbols, rule.program, predicates);
  }
  return predicates;
}

}  // namespace surmise::evaluate
