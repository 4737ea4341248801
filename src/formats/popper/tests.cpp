// The table of the tests, and the search for one that comes too early.
#include "formats/popper/tests.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include "prolog/goals.hpp"

namespace surmise::formats::popper {
namespace {

using TestKind = BuiltInTest::Kind;

constexpr auto built_in_tests = std::to_array<BuiltInTest>({
    {"==", TestKind::identity, syntax::Relation::equal},
    {"\\==", TestKind::identity, syntax::Relation::not_equal},
    {"\\=", TestKind::identity, syntax::Relation::not_equal},
    {"dif", TestKind::identity, syntax::Relation::not_equal},
    {"<", TestKind::arithmetic, syntax::Relation::less},
    {">", TestKind::arithmetic, syntax::Relation::greater},
    {"=<", TestKind::arithmetic, syntax::Relation::less_equal},
    {">=", TestKind::arithmetic, syntax::Relation::greater_equal},
    {"=:=", TestKind::arithmetic, syntax::Relation::equal},
    {"=\\=", TestKind::arithmetic, syntax::Relation::not_equal},
    {"@<", TestKind::order, syntax::Relation::less},
    {"@>", TestKind::order, syntax::Relation::greater},
    {"@=<", TestKind::order, syntax::Relation::less_equal},
    {"@>=", TestKind::order, syntax::Relation::greater_equal},
    {"atom", TestKind::type},
    {"number", TestKind::type},
    {"integer", TestKind::type},
    {"nonvar", TestKind::type},
});

}  // namespace

const BuiltInTest* built_in_test(prolog::TermView goal) {
  const auto* found = std::ranges::find_if(built_in_tests, [&](const BuiltInTest& test) {
    return goal.is(test.name, test.kind == TestKind::type ? 1 : 2);
  });
  return found == built_in_tests.end() ? nullptr : found;
}

std::optional<EarlyTest> early_test(const syntax::Symbols& symbols, const prolog::Rule& rule) {
  const std::optional<prolog::TermView> body = rule.body(symbols);
  if (!body) return std::nullopt;
  std::vector<bool> is_bound(rule.term.variables);
  for (const std::uint32_t variable : prolog::variables_of(rule.head(symbols))) is_bound[variable] = true;
  std::vector<std::optional<EarlyTest>> tested(is_bound.size());
  for (prolog::TermView goal : prolog::operands(*body, ",")) {
    const bool is_negated = prolog::is_negation(goal);
    if (is_negated) goal = goal.argument(0);
    const BuiltInTest* test = goal.is("dif", 2) ? nullptr : built_in_test(goal);
    const bool is_assignment = goal.is("is", 2);
    const bool is_arithmetic = is_assignment || (test != nullptr && test->kind == TestKind::arithmetic);
    if (is_negated || is_assignment || test != nullptr) {
      for (const std::uint32_t variable : prolog::variables_of(is_assignment ? goal.argument(1) : goal)) {
        if (!is_bound[variable] && !tested[variable])
          tested[variable] = {rule.variable_names[variable], is_arithmetic};
      }
    }
    if (is_negated || test != nullptr) continue;
    for (const std::uint32_t variable : prolog::variables_of(is_assignment ? goal.argument(0) : goal)) {
      if (tested[variable]) return tested[variable];
      is_bound[variable] = true;
    }
  }
  return std::nullopt;
}

}  // namespace surmise::formats::popper
