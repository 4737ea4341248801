// Scores a rule by grounding the scoring program with the facts that describe the rule.
#include "task/scoring.hpp"

#include <array>
#include <string>
#include <utility>

#include "task/pattern.hpp"

namespace surmise::task {

using syntax::Symbol;

Symbol scoring_variable(syntax::Symbols& symbols, std::size_t n) {
  return symbols.function(symbols.name("v_a_r" + std::to_string(n)));
}

Symbol scoring_term(syntax::Symbols& symbols, const Mode& mode, bool negated, std::span<const Symbol> slots) {
  if (mode.is_bound) {
    const Symbol relation = symbols.arguments(mode.pattern)[0];
    return symbols.function(symbols.name("binop"), std::array{slots[0], relation, slots[1]});
  }
  const Symbol term = substitute(symbols, mode.pattern, slots);
  return negated ? symbols.function(symbols.name("neg"), {&term, 1}) : term;
}

syntax::Program scoring_facts(syntax::Symbols& symbols, std::span<const Symbol> head,
                              std::span<const Symbol> body) {
  syntax::Program rule;
  for (const Symbol& atom : head) rule.facts.push_back(symbols.function(symbols.name("in_head"), {&atom, 1}));
  for (const Symbol& literal : body)
    rule.facts.push_back(symbols.function(symbols.name("in_body"), {&literal, 1}));
  return rule;
}

std::optional<Score> sum_of_penalties(syntax::Symbols& symbols, const ground::Grounding& grounding,
                                      const std::function<void(const char* fault)>& refuse) {
  const ground::Program& open = grounding.program();
  for (const ground::Rule& left : open.rules) {
    if (left.kind == ground::RuleKind::constraint && open.body(left).empty()) return std::nullopt;
  }
  if (open.atom_count != 0) refuse("has a choice, or a loop through negation,");

  Score total = 0;
  for (const Symbol penalty : grounding.facts({symbols.name("penalty"), 2})) {
    const Symbol weight = symbols.arguments(penalty)[0];
    if (symbols.kind(weight) != syntax::SymbolKind::number) refuse("gives a penalty that is no number");
    total += symbols.number_of(weight);
  }
  if (total < 0) refuse("gives a negative cost");
  return total;
}

Scorer::Scorer(const Task& task, const base::Runtime& runtime)
    : task_(task),
      runtime_(runtime),
      grounder_(*task.symbols, std::array{&task.bias.scoring},
                {{task.symbols->name("in_head"), 1}, {task.symbols->name("in_body"), 1}}, runtime) {}

std::optional<Score> Scorer::cost(const syntax::Program& rule) const {
  const std::optional<Score> total =
      sum_of_penalties(*task_.symbols, grounder_.ground(std::array{&rule}, runtime_),
                       [&](const char* fault) { refuse(fault, rule); });
  // The search prices an unmet need above any rule, before it has seen them all.
  if (total > 1'000'000) refuse("gives a cost of over a million", rule);
  return total;
}

void Scorer::refuse(const char* fault, const syntax::Program& rule) const {
  std::string message = std::string("the scoring program ") + fault + " for the rule with";
  for (const Symbol fact : rule.facts) message += ' ' + task_.symbols->to_string(fact);
  const std::vector<syntax::Rule>& rules = task_.bias.scoring.rules;
  throw base::InputError(rules.empty() ? base::Location{} : rules.front().location, message);
}

}  // namespace surmise::task
