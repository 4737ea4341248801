// A walk over every atom and term that a rule holds.
#pragma once

#include <variant>

#include "syntax/ast.hpp"

namespace surmise::explain {

/// Calls `visit(term, is_atom)` for each outermost term of a part of a rule.
template <class Part, class Visit>
void for_each_term(const Part& part, const Visit& visit) {
  const auto walk = [&](const auto& inner) { for_each_term(inner, visit); };
  if constexpr (std::is_same_v<Part, syntax::Term>) {
    visit(part, false);
  } else if constexpr (std::is_same_v<Part, syntax::Literal>) {
    if (const auto* atom = std::get_if<syntax::Term>(&part.atom)) visit(*atom, true);
    if (const auto* comparison = std::get_if<syntax::Comparison>(&part.atom)) {
      walk(comparison->left);
      walk(comparison->right);
    }
  } else if constexpr (requires { part.valueless_by_exception(); }) {
    std::visit(walk, part);
  } else if constexpr (requires { part.begin(); }) {
    for (const auto& element : part) walk(element);
  } else if constexpr (requires { part.has_value(); }) {
    if (part) walk(*part);
  } else {
    if constexpr (requires { part.head; }) walk(part.head);
    if constexpr (requires { part.body; }) walk(part.body);
    if constexpr (requires { part.elements; }) walk(part.elements);
    if constexpr (requires { part.guards; }) walk(part.guards);
    if constexpr (requires { part.weight; }) walk(part.weight);
    if constexpr (requires { part.priority; }) walk(part.priority);
    if constexpr (requires { part.tuple; }) walk(part.tuple);
    if constexpr (requires { part.term; }) walk(part.term);
    if constexpr (requires { part.literal; }) walk(part.literal);
    if constexpr (requires { part.chosen; }) walk(part.chosen);
    if constexpr (requires { part.condition; }) walk(part.condition);
  }
}

}  // namespace surmise::explain
