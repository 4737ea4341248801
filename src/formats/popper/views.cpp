// ASP cannot take an atom or a tuple apart in general, so there are rules for each predicate and each arity.
#include "formats/popper/views.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "task/filter.hpp"

namespace surmise::formats::popper {
namespace {

using task::Filter;

std::vector<std::string> argument_names(std::size_t arity) {
  std::vector<std::string> names;
  for (std::size_t i = 0; i < arity; ++i) names.push_back(fmt::format("V{}", i));
  return names;
}

std::string tuple_text(std::size_t arity) {
  return fmt::format("({}{})", fmt::join(argument_names(arity), ","), arity == 1 ? "," : "");
}

std::string literal_rules(const syntax::Symbols& symbols, syntax::Signature predicate) {
  const std::string_view name = symbols.text(predicate.name);
  const std::string atom = predicate.arity == 0
                               ? std::string(name)
                               : fmt::format("{}({})", name, fmt::join(argument_names(predicate.arity), ","));
  const std::string arguments =
      fmt::format("(0,{},{},{})", name, predicate.arity, tuple_text(predicate.arity));
  return fmt::format(
      "head_literal{0} :- {2}({1}). body_literal{0} :- {3}({1}). body_literal{0} :- {4}({1}).\n", arguments,
      atom, Filter::head_name, Filter::body_name, Filter::negated_name);
}

/// A constant stands as a compound term, which is greater than any number.
std::string is_variable_text(std::size_t position) {
  return fmt::format("V{} < {}", position, task::most_variables);
}

std::string variable_rules(std::size_t arity) {
  std::string text;
  for (std::size_t i = 0; i < arity; ++i) {
    for (const char* part : {"head", "body"}) {
      text += fmt::format("{0}_var(0,V{1}) :- {0}_literal(0,_,_,{2}), {3}.\n", part, i, tuple_text(arity),
                          is_variable_text(i));
    }
    text += fmt::format("var_pos(V{0},{1},{0}) :- vars({2},{1}), {3}.\n", i, tuple_text(arity), arity,
                        is_variable_text(i));
  }
  return text;
}

std::string type_rules(const syntax::Symbols& symbols, const Predicate& predicate, std::string_view part) {
  std::string text;
  for (const std::vector<std::string>& types : predicate.typings) {
    for (std::size_t i = 0; i < types.size(); ++i) {
      text +=
          fmt::format("var_type(0,V{},{}) :- {}_literal(0,{},_,{}), {}.\n", i, types[i], part,
                      symbols.text(predicate.signature.name), tuple_text(types.size()), is_variable_text(i));
    }
  }
  return text;
}

std::string tuple_rule(std::size_t arity, int variables) {
  std::string text = fmt::format("vars({},{}) :- #true", arity, tuple_text(arity));
  for (const std::string& name : argument_names(arity))
    text += fmt::format(", {} = 0..{}", name, variables - 1);
  return text + ".\n";
}

}  // namespace

bool lists_tuples(const syntax::Symbols& symbols, syntax::Signature predicate) {
  const std::string_view name = symbols.text(predicate.name);
  return predicate.arity == 2 ? name == "vars" || name == "var_member"
                              : predicate.arity == 3 && name == "var_pos";
}

bool can_list_tuples(const Declarations& declarations) {
  constexpr double most_tuples = 2e6;
  const auto has_few = [&](const Predicate& one) {
    return std::pow(declarations.max_vars, one.signature.arity) <= most_tuples;
  };
  return std::ranges::all_of(declarations.heads, has_few) &&
         std::ranges::all_of(declarations.bodies, has_few);
}

std::string view_rules(const ReadJob& job, const Declarations& declarations,
                       const std::set<syntax::Signature>& invented, const std::set<syntax::Signature>& read) {
  syntax::Symbols& symbols = *job.task.symbols;
  std::string text = R"(
    clause(0).
    clause_var(C,V) :- head_var(C,V).
    clause_var(C,V) :- body_var(C,V).
    body_size(0,N) :- N = #count{P,Vars : body_literal(0,P,_,Vars)}.
    var_member(V,Vars) :- var_pos(V,Vars,_).
  )";
  std::set<syntax::Signature> predicates = invented;
  for (const Predicate& head : declarations.heads) {
    predicates.insert(head.signature);
    text += type_rules(symbols, head, "head") + type_rules(symbols, head, "body");
  }
  for (const Predicate& body : declarations.bodies) {
    if (predicates.insert(body.signature).second) text += type_rules(symbols, body, "body");
  }
  std::set<std::size_t> arities;
  for (const syntax::Signature predicate : predicates) {
    text += literal_rules(symbols, predicate);
    arities.insert(predicate.arity);
  }
  const bool has_tuples = std::ranges::any_of(
      read, [&](syntax::Signature predicate) { return lists_tuples(symbols, predicate); });
  for (const std::size_t arity : arities) {
    text += variable_rules(arity);
    if (has_tuples) text += tuple_rule(arity, declarations.max_vars);
  }
  if (has_tuples && job.options.constants)
    text += "vars(N,Vars) :- head_literal(0,_,N,Vars). vars(N,Vars) :- body_literal(0,_,N,Vars).\n";
  return text;
}

}  // namespace surmise::formats::popper
