// The built-in predicates that only test their arguments, and so need them bound.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "prolog/program.hpp"
#include "syntax/ast.hpp"

namespace surmise::formats::popper {

struct BuiltInTest {
  enum class Kind : std::uint8_t {
    identity,    ///< means the same in ASP
    arithmetic,  ///< evaluates its sides
    order,       ///< goes by the order of terms, which is not quite ASP's
    type,        ///< has no counterpart in ASP
  };

  std::string_view name;
  Kind kind;
  syntax::Relation relation{};
};

/// Null if the goal is no such test.
const BuiltInTest* built_in_test(prolog::TermView goal);

/// A test of one of a body's own variables, which comes before the goal that binds the variable.
struct EarlyTest {
  std::string variable;
  bool is_arithmetic = false;  ///< Prolog raises an error whenever it comes to such a test.
};

/// The first one of a body that is a conjunction.
std::optional<EarlyTest> early_test(const syntax::Symbols& symbols, const prolog::Rule& rule);

}  // namespace surmise::formats::popper
