// The predicates that Popper gives a meaning in bias.pl: those that declare the bias, and those by which its
// constraints see a candidate rule.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace surmise::formats::popper {

struct Declaration {
  std::string_view name;
  std::uint32_t arity;
  std::string_view form;
};

/// A name's usual spelling comes before its older ones.
constexpr auto known_declarations = std::to_array<Declaration>({
    {"head_pred", 2, "head_pred(NAME,ARITY)"},
    {"body_pred", 2, "body_pred(NAME,ARITY)"},
    {"type", 2, "type(NAME,(TYPE1,TYPE2))"},
    {"direction", 2, "direction(NAME,(in,out))"},
    {"max_vars", 1, "max_vars(N)"},
    {"max_body", 1, "max_body(N)"},
    {"max_clauses", 1, "max_clauses(N)"},
    {"enable_recursion", 0, "enable_recursion"},
    {"enable_pi", 0, "enable_pi"},
    {"non_datalog", 0, "non_datalog"},
    {"allow_singletons", 0, "allow_singletons"},
    {"bad_body", 2, "bad_body(NAME,VARIABLES)"},
    {"type", 3, "type(NAME,INDEX,TYPE)"},
    {"direction", 3, "direction(NAME,INDEX,in)"},
    {"modeh", 2, "head_pred(NAME,ARITY)"},
    {"modeb", 2, "body_pred(NAME,ARITY)"},
});

/// A predicate that describes the candidate rule.
struct View {
  std::string_view name;
  /// A letter for each argument: `c` is the clause, `v` a variable or a tuple of them, and `-` anything else.
  std::string_view roles;
};

constexpr auto known_views = std::to_array<View>({
    {"clause", "c"},
    {"head_literal", "c--v"},
    {"body_literal", "c--v"},
    {"clause_var", "cv"},
    {"body_var", "cv"},
    {"head_var", "cv"},
    {"var_type", "cv-"},
    {"body_size", "c-"},
    {"vars", "-v"},
    {"var_member", "vv"},
    {"var_pos", "vv-"},
});

}  // namespace surmise::formats::popper
