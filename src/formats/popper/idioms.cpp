// Matches the constraints part by part.
#include "formats/popper/idioms.hpp"

#include <string_view>

namespace surmise::formats::popper {
namespace {

using syntax::Symbol;
using syntax::Term;

/// Null unless the literal is an atom of this predicate with this sign.
const Term* atom_of(const syntax::Symbols& symbols, const syntax::Literal& literal, std::string_view name,
                    std::size_t arity, syntax::Sign sign = syntax::Sign::positive) {
  const Term* atom = std::get_if<Term>(&literal.atom);
  const bool fits = literal.sign == sign && atom != nullptr && atom->kind == syntax::TermKind::function &&
                    atom->arguments.size() == arity && symbols.text(atom->name) == name;
  return fits ? atom : nullptr;
}

bool same_variable(const Term& left, const Term& right) {
  return left.kind == syntax::TermKind::variable && right.kind == left.kind && left.name == right.name;
}

/// Null unless the aggregate is `#count{TERM : LITERAL} != 1`.
const syntax::AggregateElement* counted_once(syntax::Symbols& symbols, const syntax::Aggregate& count) {
  if (count.sign != syntax::Sign::positive || count.function != syntax::AggregateFunction::count)
    return nullptr;
  if (count.guards.size() != 1 || count.elements.size() != 1) return nullptr;
  const syntax::Guard& guard = count.guards.front();
  if (guard.relation != syntax::Relation::not_equal || guard.term.symbol != symbols.number(1)) return nullptr;
  const syntax::AggregateElement& element = count.elements.front();
  return element.tuple.size() == 1 ? &element : nullptr;
}

}  // namespace

std::optional<Symbol> single_variable_type(syntax::Symbols& symbols, const syntax::Rule& constraint) {
  if (constraint.body.size() != 2) return std::nullopt;
  const Term* clause = nullptr;
  const syntax::AggregateElement* element = nullptr;
  for (const syntax::BodyItem& item : constraint.body) {
    if (const auto* literal = std::get_if<syntax::Literal>(&item))
      clause = atom_of(symbols, *literal, "clause", 1);
    if (const auto* count = std::get_if<syntax::Aggregate>(&item)) element = counted_once(symbols, *count);
  }
  if (clause == nullptr || element == nullptr) return std::nullopt;
  std::optional<Symbol> type;
  for (const syntax::Literal& literal : element->condition) {
    const Term* typing = atom_of(symbols, literal, "var_type", 3);
    // Every variable with a type is one of the clause, so it changes nothing to say so.
    const Term* atom = typing != nullptr ? typing : atom_of(symbols, literal, "clause_var", 2);
    if (atom == nullptr) return std::nullopt;
    const std::vector<Term>& parts = atom->arguments;
    if (!same_variable(parts[0], clause->arguments[0]) || !same_variable(parts[1], element->tuple[0]) ||
        same_variable(parts[0], parts[1])) {
      return std::nullopt;
    }
    if (typing == nullptr) continue;
    if (type || parts[2].kind != syntax::TermKind::symbol) return std::nullopt;
    type = parts[2].symbol;
  }
  return type;
}

std::optional<int> required_variable(const syntax::Symbols& symbols, const syntax::Rule& constraint) {
  const Term* clause = nullptr;
  const Term* held = nullptr;
  for (const syntax::BodyItem& item : constraint.body) {
    const auto* literal = std::get_if<syntax::Literal>(&item);
    if (literal == nullptr) return std::nullopt;
    if (const Term* atom = atom_of(symbols, *literal, "clause", 1)) clause = atom;
    if (const Term* atom = atom_of(symbols, *literal, "body_var", 2, syntax::Sign::negative)) held = atom;
  }
  if (held == nullptr || constraint.body.size() != (clause != nullptr ? 2U : 1U)) return std::nullopt;
  const Term& number = held->arguments[1];
  const bool is_own = clause != nullptr ? same_variable(clause->arguments[0], held->arguments[0])
                                        : held->arguments[0].kind == syntax::TermKind::anonymous;
  if (!is_own || number.kind != syntax::TermKind::symbol ||
      symbols.kind(number.symbol) != syntax::SymbolKind::number) {
    return std::nullopt;
  }
  return symbols.number_of(number.symbol);
}

}  // namespace surmise::formats::popper
