// Each format has its own way to widen the bias, so the steps name the one of the task at hand.
#include "present/remedies.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <vector>

namespace surmise::present {
namespace {

std::string more_variables(Format format, int count) {
  if (format == Format::competition || format == Format::xhail) return fmt::format("--set maxvars={}", count);
  return format == Format::popper ? fmt::format("`max_vars({}).` in bias.pl", count)
                                  : fmt::format("`#maxv({}).` in the task", count);
}

std::string_view where_declarations_go(Format format) {
  if (format == Format::competition) return "under #relevant_predicates";
  return format == Format::popper ? "in bias.pl" : "in the task";
}

}  // namespace

std::string remedy_name(const Remedy& remedy) {
  constexpr auto names = std::to_array<std::string_view>(
      {"a longer body", "more variables", "a longer body with more variables", "a higher cost",
       "the predicates that the bias leaves out", "negation", "recursion", "the other dialect",
       "an invented predicate", "constants", "dropping one example", "excusing a few labels",
       "the joint strategy", "one more level", "the opposite weights"});
  static_assert(names.size() == static_cast<std::size_t>(Remedy::Kind::opposite_weights) + 1);
  return std::string(names.at(static_cast<std::size_t>(remedy.kind)));
}

std::string remedy_steps(const Remedy& remedy, Format format) {
  using Kind = Remedy::Kind;
  if (remedy.kind == Kind::dropped_example) return "without the example " + remedy.example;
  std::vector<std::string> steps;
  if (remedy.kind == Kind::other_dialect)
    steps.emplace_back(format == Format::ilasp ? "--format fastlas" : "--format ilasp");
  if (remedy.kind == Kind::noise) steps.emplace_back("--noisy");
  if (remedy.kind == Kind::joint_strategy) steps.emplace_back("--strategy joint");
  if (remedy.max_body) steps.push_back(fmt::format("--max-body {}", *remedy.max_body));
  if (remedy.max_variables) steps.push_back(more_variables(format, *remedy.max_variables));
  if (remedy.max_cost) steps.push_back(fmt::format("`#max_penalty({}).` in the task", *remedy.max_cost));
  for (const auto& [name, value] : remedy.settings) steps.push_back(fmt::format("--set {}={}", name, value));
  if (!remedy.declarations.empty()) {
    steps.push_back(fmt::format("`{}` {}",
                                fmt::join(remedy.declarations, format == Format::competition ? ", " : " "),
                                where_declarations_go(format)));
  }
  return fmt::format("with {}", fmt::join(steps, " and "));
}

std::string_view where_bodies_go(Format format) {
  if (format == Format::competition) return where_declarations_go(format);
  return format == Format::popper ? "with body_pred in bias.pl" : "with #modeb";
}

}  // namespace surmise::present
