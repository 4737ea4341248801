// The positions are a least fixed point over all rules.
#include "formats/popper/flow.hpp"

#include "syntax/terms.hpp"

namespace surmise::formats::popper {
namespace {

void add_arguments(const syntax::Symbols& symbols, const syntax::Term& atom,
                   std::vector<Argument>& arguments) {
  if (atom.kind == syntax::TermKind::pool) {
    for (const syntax::Term& one : atom.arguments) add_arguments(symbols, one, arguments);
  } else if (atom.kind == syntax::TermKind::function) {
    const syntax::Signature predicate{atom.name, static_cast<std::uint32_t>(atom.arguments.size())};
    for (std::size_t i = 0; i < predicate.arity; ++i) arguments.push_back({predicate, i, atom.arguments[i]});
  } else if (atom.kind == syntax::TermKind::symbol &&
             symbols.kind(atom.symbol) == syntax::SymbolKind::function) {
    const syntax::Signature predicate = symbols.signature(atom.symbol);
    for (std::size_t i = 0; i < predicate.arity; ++i)
      arguments.push_back({predicate, i, syntax::symbol_term(symbols.arguments(atom.symbol)[i])});
  }
}

void add_variables(const syntax::Term& term, std::set<syntax::Name>& variables) {
  syntax::for_each_variable(
      term, [](const syntax::Term&) { return true; }, [&](syntax::Name name) { variables.insert(name); });
}

bool has_any(const syntax::Term& term, const std::set<syntax::Name>& variables) {
  bool found = false;
  syntax::for_each_variable(
      term, [](const syntax::Term&) { return true; },
      [&](syntax::Name name) { found = found || variables.contains(name); });
  return found;
}

}  // namespace

Parts::Parts(const syntax::Symbols& symbols, const syntax::Rule& rule) {
  const auto add = [&](const syntax::Literal& literal, std::vector<Argument>& arguments) {
    if (const auto* atom = std::get_if<syntax::Term>(&literal.atom)) add_arguments(symbols, *atom, arguments);
    if (const auto* test = std::get_if<syntax::Comparison>(&literal.atom)) comparisons.push_back(*test);
  };
  const auto add_conditionals = [&](std::span<const syntax::Conditional> elements,
                                    std::vector<Argument>& to) {
    for (const syntax::Conditional& element : elements) {
      add(element.literal, to);
      for (const syntax::Literal& literal : element.condition) add(literal, of_body);
    }
  };
  const auto add_set = [&](const syntax::SetAggregate& set, std::vector<Argument>& to) {
    add_conditionals(set.elements, to);
    for (const syntax::Guard& guard : set.guards) measured.push_back(guard.term);
  };
  const auto add_aggregate = [&](const syntax::Aggregate& aggregate) {
    std::vector<syntax::Term>& tuples =
        aggregate.function == syntax::AggregateFunction::count ? counted : measured;
    for (const syntax::AggregateElement& element : aggregate.elements) {
      tuples.insert(tuples.end(), element.tuple.begin(), element.tuple.end());
      if (element.chosen) add(*element.chosen, of_head);
      for (const syntax::Literal& literal : element.condition) add(literal, of_body);
    }
    for (const syntax::Guard& guard : aggregate.guards) measured.push_back(guard.term);
  };
  if (const auto* head = std::get_if<syntax::Literal>(&rule.head)) add(*head, of_head);
  if (const auto* head = std::get_if<syntax::Disjunction>(&rule.head))
    add_conditionals(head->elements, of_head);
  if (const auto* head = std::get_if<syntax::SetAggregate>(&rule.head)) add_set(*head, of_head);
  if (const auto* head = std::get_if<syntax::Aggregate>(&rule.head)) add_aggregate(*head);
  for (const syntax::BodyItem& item : rule.body) {
    if (const auto* literal = std::get_if<syntax::Literal>(&item)) add(*literal, of_body);
    if (const auto* conditional = std::get_if<syntax::Conditional>(&item))
      add_conditionals({conditional, 1}, of_body);
    if (const auto* set = std::get_if<syntax::SetAggregate>(&item)) add_set(*set, of_body);
    if (const auto* aggregate = std::get_if<syntax::Aggregate>(&item)) add_aggregate(*aggregate);
  }
}

Flow::Flow(std::set<Position> sources, std::span<const Parts> rules) : positions_(std::move(sources)) {
  for (std::size_t before = 0; before != positions_.size();) {
    before = positions_.size();
    for (const Parts& rule : rules) {
      const std::set<syntax::Name> variables = variables_of(rule);
      for (const std::vector<Argument>* arguments : {&rule.of_head, &rule.of_body}) {
        for (const Argument& argument : *arguments) {
          if (has_any(argument.term, variables)) positions_.emplace(argument.predicate, argument.position);
        }
      }
    }
  }
}

std::set<syntax::Name> Flow::variables_of(const Parts& rule) const {
  std::set<syntax::Name> variables;
  for (const std::vector<Argument>* arguments : {&rule.of_head, &rule.of_body}) {
    for (const Argument& argument : *arguments) {
      if (carries(argument)) add_variables(argument.term, variables);
    }
  }
  for (std::size_t before = 0; before != variables.size();) {
    before = variables.size();
    for (const syntax::Comparison& test : rule.comparisons) {
      if (!has_any(test.left, variables) && !has_any(test.right, variables)) continue;
      add_variables(test.left, variables);
      add_variables(test.right, variables);
    }
  }
  return variables;
}

bool Flow::reaches(const Parts& rule, const syntax::Term& term) const {
  return has_any(term, variables_of(rule));
}

}  // namespace surmise::formats::popper
