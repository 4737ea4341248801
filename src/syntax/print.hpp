// Programs and their parts as ASP text that parses back to the same.
#pragma once

#include <string>

#include "syntax/ast.hpp"

namespace surmise::syntax {

std::string to_string(const Symbols& symbols, const Term& term);
std::string to_string(const Symbols& symbols, const Literal& literal);
std::string to_string(const Symbols& symbols, const BodyItem& item);
std::string to_string(const Symbols& symbols, const Rule& rule);
/// One statement to a line.
std::string to_string(const Symbols& symbols, const Program& program);
/// `name/arity`
std::string to_string(const Symbols& symbols, Signature signature);

}  // namespace surmise::syntax
