// Parses one rule, and reads the bounds of a choice, or the weight, the level and the terms of a weak
// constraint.
#include "space/written_rule.hpp"

#include <algorithm>
#include <array>
#include <set>

#include "ground/constants.hpp"
#include "space/prolog_rule.hpp"
#include "syntax/parse.hpp"
#include "syntax/terms.hpp"

namespace surmise::space {
namespace {

std::optional<std::int32_t> number_in(const syntax::Symbols& symbols, const syntax::Term& term) {
  if (term.kind != syntax::TermKind::symbol || symbols.kind(term.symbol) != syntax::SymbolKind::number)
    return std::nullopt;
  return symbols.number_of(term.symbol);
}

/// Without an upper bound, that is the number of the elements, unless a condition lets one stand for several
/// atoms.
void read_choice(const syntax::Symbols& symbols, const syntax::SetAggregate& head, WrittenRule& rule) {
  using syntax::Relation;
  rule.kind = task::ModeKind::choice;
  const bool has_conditions =
      std::ranges::any_of(head.elements, [](const auto& one) { return !one.condition.empty(); });
  const auto count = static_cast<int>(head.elements.size());
  rule.choice = {count, 0, has_conditions ? task::unlimited : count};
  for (const syntax::Guard& guard : head.guards) {
    const std::optional<std::int32_t> bound = number_in(symbols, guard.term);
    const bool is_lower = guard.relation == Relation::greater_equal || guard.relation == Relation::equal;
    const bool is_upper = guard.relation == Relation::less_equal || guard.relation == Relation::equal;
    if (!bound || (!is_lower && !is_upper))
      rule.obstacle = "a learned choice has plain numbers as its bounds";
    if (is_lower) rule.choice.lower = bound.value_or(0);
    if (is_upper) rule.choice.upper = bound.value_or(0);
  }
  for (const syntax::Conditional& element : head.elements)
    rule.items.push_back({element.literal, task::Part::element});
}

void add_names(const syntax::Term& term, std::set<syntax::Name>& names, bool& has_anonymous) {
  if (term.kind == syntax::TermKind::variable) names.insert(term.name);
  has_anonymous = has_anonymous || term.kind == syntax::TermKind::anonymous;
  for (const syntax::Term& argument : term.arguments) add_names(argument, names, has_anonymous);
}

/// Whether the terms tell all instances of the body apart, as those of a learned weak constraint do.
bool counts_each_instance(const syntax::Penalty& head, const syntax::Rule& rule) {
  std::set<syntax::Name> names;
  bool has_anonymous = false;
  for (const syntax::BodyItem& item : rule.body) {
    const auto* literal = std::get_if<syntax::Literal>(&item);
    if (literal == nullptr) continue;
    if (const auto* atom = std::get_if<syntax::Term>(&literal->atom)) add_names(*atom, names, has_anonymous);
    if (const auto* comparison = std::get_if<syntax::Comparison>(&literal->atom)) {
      add_names(comparison->left, names, has_anonymous);
      add_names(comparison->right, names, has_anonymous);
    }
  }
  for (const syntax::Term& term : head.tuple) {
    if (term.kind == syntax::TermKind::variable) names.erase(term.name);
  }
  return names.empty() && !has_anonymous;
}

void read_weak(const syntax::Symbols& symbols, const syntax::Penalty& head, const syntax::Rule& whole,
               WrittenRule& rule) {
  rule.kind = task::ModeKind::weak;
  const bool is_negated =
      head.weight.kind == syntax::TermKind::operation && head.weight.op == syntax::Operator::minus;
  const syntax::Term& factor = is_negated ? head.weight.arguments.front() : head.weight;
  if (factor.kind == syntax::TermKind::variable) rule.weight = factor;
  const std::optional<std::int32_t> weight =
      rule.weight ? (is_negated ? -1 : 1) : number_in(symbols, head.weight);
  const std::optional<std::int32_t> level = number_in(symbols, head.priority);
  rule.weak = {weight.value_or(0), level.value_or(0)};
  if (!weight || !level) {
    rule.obstacle =
        "a learned weak constraint has a number or a variable as its weight, and a number as its level";
  } else if (!counts_each_instance(head, whole)) {
    rule.obstacle = "the terms of a learned weak constraint hold every variable of its body";
  }
}

void apply_constants(const ground::Constants& constants, syntax::Term& term) {
  if (term.kind == syntax::TermKind::symbol) term.symbol = constants.substitute(term.symbol, term.location);
  for (syntax::Term& argument : term.arguments) apply_constants(constants, argument);
}

/// Modes hold the values of constants, where a written rule may hold their names. No mode spells more than a
/// plain literal, so `literal` is null for any other part of a rule.
void apply_constants(const ground::Constants& constants, syntax::Literal* literal) {
  if (literal == nullptr) return;
  if (auto* comparison = std::get_if<syntax::Comparison>(&literal->atom)) {
    apply_constants(constants, comparison->left);
    apply_constants(constants, comparison->right);
  } else if (auto* atom = std::get_if<syntax::Term>(&literal->atom)) {
    if (atom->kind == syntax::TermKind::symbol)
      atom->symbol = constants.substitute_in_atom(atom->symbol, atom->location);
    for (syntax::Term& argument : atom->arguments) apply_constants(constants, argument);
  }
}

}  // namespace

syntax::Program parse_rule(const task::Task& task, const std::string& text, const base::Budget& budget) {
  const std::size_t last = text.find_last_not_of(" \t\r\n");
  const bool is_weak = text.find(":~") != std::string::npos && !task.bias.for_prolog;
  const bool has_full_stop = last != std::string::npos && text[last] == (is_weak ? ']' : '.');
  std::string whole = has_full_stop || text.find('%') != std::string::npos ? text : text + '.';
  syntax::Program program = task.bias.for_prolog ? read_prolog_rules(task, std::move(whole), budget)
                                                 : syntax::parse_text({*task.symbols, *task.sources, budget},
                                                                      "<rule>", std::move(whole));
  if (program.facts.size() + program.rules.size() != 1)
    throw base::InputError({}, "expected exactly one rule");
  return program;
}

syntax::Rule as_modes_have_it(const task::Task& task, const syntax::Program& program,
                              const base::Runtime& runtime) {
  syntax::Rule rule = program.rules.empty()
                          ? syntax::Rule{syntax::atom_literal(syntax::symbol_term(program.facts[0]))}
                          : program.rules[0];
  const ground::Constants constants(*task.symbols, nullptr, std::array{&task.background}, runtime);
  apply_constants(constants, std::get_if<syntax::Literal>(&rule.head));
  for (syntax::BodyItem& item : rule.body) apply_constants(constants, std::get_if<syntax::Literal>(&item));
  if (auto* choice = std::get_if<syntax::SetAggregate>(&rule.head)) {
    for (syntax::Conditional& element : choice->elements) {
      apply_constants(constants, &element.literal);
      for (syntax::Literal& condition : element.condition) apply_constants(constants, &condition);
    }
  }
  return rule;
}

WrittenRule take_apart(const syntax::Symbols& symbols, const syntax::Rule& rule) {
  WrittenRule written;
  const auto* choice = std::get_if<syntax::SetAggregate>(&rule.head);
  const auto* disjunction = std::get_if<syntax::Disjunction>(&rule.head);
  const auto* atom = std::get_if<syntax::Literal>(&rule.head);
  if (choice != nullptr) {
    read_choice(symbols, *choice, written);
  } else if (const auto* penalty = std::get_if<syntax::Penalty>(&rule.head)) {
    read_weak(symbols, *penalty, rule, written);
  } else if (disjunction != nullptr && disjunction->elements.empty()) {
    written.kind = task::ModeKind::constraint;
  } else if (atom != nullptr && atom->sign == syntax::Sign::positive) {
    written.head = *atom;
  } else {
    written.obstacle = "its head fits no head of the bias";
  }
  for (const syntax::BodyItem& item : rule.body)
    written.items.push_back(
        {item, written.kind == task::ModeKind::weak ? task::Part::weak_body : task::Part::body});
  for (std::size_t element = 0; choice != nullptr && element < choice->elements.size(); ++element) {
    for (const syntax::Literal& condition : choice->elements[element].condition)
      written.items.push_back({condition, task::Part::condition, static_cast<std::uint8_t>(element)});
  }
  return written;
}

}  // namespace surmise::space
