// Advice for a variable that was probably meant as a name, such as `Bern`.
#pragma once

#include <algorithm>
#include <string>
#include <string_view>

#include "base/spelling.hpp"
#include "syntax/ast.hpp"

namespace surmise::syntax {

/// To end a message with. It is empty for a variable such as `X` or `T1`, which looks like no name.
inline std::string capital_advice(std::string_view variable, char quote = '"') {
  const auto is_letter = [](char byte) {
    return base::lower_case(byte) >= 'a' && base::lower_case(byte) <= 'z';
  };
  if (variable.starts_with('_') || std::ranges::count_if(variable, is_letter) < 2) return "";
  std::string name(variable);
  std::ranges::transform(name, name.begin(), base::lower_case);
  return "; a word that starts with a capital is a variable, so for a name write " + name + " or " + quote +
         std::string(variable) + quote;
}

/// For the first variable of the term that looks like a name.
inline std::string capital_advice(const Symbols& symbols, const Term& term) {
  if (term.kind == TermKind::variable) return capital_advice(symbols.text(term.name));
  for (const Term& argument : term.arguments) {
    if (std::string advice = capital_advice(symbols, argument); !advice.empty()) return advice;
  }
  return "";
}

}  // namespace surmise::syntax
