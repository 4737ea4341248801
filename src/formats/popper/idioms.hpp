// Two constraints that most biases share. They are limits that the rule space has by itself, and as such they
// cost the search none of its prunings. Any other spelling of them goes to the filter.
#pragma once

#include <optional>

#include "syntax/ast.hpp"

namespace surmise::formats::popper {

/// The `t` of `:- clause(C), #count{V : var_type(C,V,t)} != 1.`
std::optional<syntax::Symbol> single_variable_type(syntax::Symbols& symbols, const syntax::Rule& constraint);

/// The `N` of `:- not body_var(_,N).`
std::optional<int> required_variable(const syntax::Symbols& symbols, const syntax::Rule& constraint);

}  // namespace surmise::formats::popper
