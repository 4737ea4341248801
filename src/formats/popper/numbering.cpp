// A program can tell numberings apart only if it names such a number, computes with one, or orders two.
#include "formats/popper/numbering.hpp"

#include <algorithm>

namespace surmise::formats::popper {
namespace {

/// Whether a term may stand for the number of one of the body's own variables, or computes with numbers.
bool tells_numbers(const syntax::Symbols& symbols, syntax::Symbol value, int head_variables) {
  if (symbols.kind(value) == syntax::SymbolKind::number) return symbols.number_of(value) >= head_variables;
  if (symbols.kind(value) != syntax::SymbolKind::function) return false;
  return std::ranges::any_of(symbols.arguments(value), [&](syntax::Symbol part) {
    return tells_numbers(symbols, part, head_variables);
  });
}

bool tells_numbers(const syntax::Symbols& symbols, const syntax::Term& term, int head_variables) {
  if (term.kind == syntax::TermKind::symbol) return tells_numbers(symbols, term.symbol, head_variables);
  return term.kind == syntax::TermKind::operation || term.kind == syntax::TermKind::interval ||
         std::ranges::any_of(term.arguments, [&](const syntax::Term& part) {
           return tells_numbers(symbols, part, head_variables);
         });
}

}  // namespace

bool sees_numbers(const syntax::Symbols& symbols, const syntax::Program& program,
                  std::span<const Parts> rules, const Flow& variables, int head_variables) {
  const auto tells = [&](const auto& term) { return tells_numbers(symbols, term, head_variables); };
  const auto rule_sees = [&](const Parts& rule) {
    const auto is_variable = [&](const syntax::Term& term) { return variables.reaches(rule, term); };
    const auto argument_sees = [&](const Argument& one) { return variables.carries(one) && tells(one.term); };
    const auto test_sees = [&](const syntax::Comparison& test) {
      const bool orders =
          test.relation != syntax::Relation::equal && test.relation != syntax::Relation::not_equal;
      return (is_variable(test.left) || is_variable(test.right)) &&
             (orders || tells(test.left) || tells(test.right));
    };
    const auto tuple_sees = [&](const syntax::Term& term) { return is_variable(term) && tells(term); };
    return std::ranges::any_of(rule.of_head, argument_sees) ||
           std::ranges::any_of(rule.of_body, argument_sees) ||
           std::ranges::any_of(rule.comparisons, test_sees) ||
           std::ranges::any_of(rule.counted, tuple_sees) || std::ranges::any_of(rule.measured, is_variable);
  };
  const auto fact_sees = [&](syntax::Symbol fact) {
    for (std::size_t i = 0; i < symbols.arguments(fact).size(); ++i) {
      if (variables.positions().contains({symbols.signature(fact), i}) && tells(symbols.arguments(fact)[i]))
        return true;
    }
    return false;
  };
  // The name of a `#const` may hide any number.
  return !program.constants.empty() || std::ranges::any_of(rules, rule_sees) ||
         std::ranges::any_of(program.facts, fact_sees);
}

}  // namespace surmise::formats::popper
