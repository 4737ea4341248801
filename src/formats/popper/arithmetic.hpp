// Prolog's arithmetic on integers, in the terms of ASP.
#pragma once

#include <functional>
#include <optional>

#include "prolog/term.hpp"
#include "syntax/ast.hpp"

namespace surmise::formats::popper {

/// A term with the value of the expression, which is undefined where Prolog raises an error. Gives nothing if
/// the expression has more than integers of 32 bits, variables, `+`, `-`, `*`, `//`, `rem`, `mod` and `abs`.
std::optional<syntax::Term> integer_expression(syntax::Symbols& symbols, prolog::TermView expression,
                                               const std::function<syntax::Term(prolog::TermView)>& leaf);

/// Whether the term holds a float or an integer beyond 32 bits, either of which is no number to ASP.
bool holds_wide_number(prolog::TermView term);

}  // namespace surmise::formats::popper
