// The rule spaces of the ILASP dialect: choice rules and weak constraints against a generator that works on
// their text, and filters against their definition.
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <bit>
#include <functional>
#include <limits>
#include <map>
#include <numeric>
#include <regex>
#include <set>

#include "formats/reading.hpp"
#include "solve/solve.hpp"
#include "space/enumerate.hpp"
#include "space/explain.hpp"
#include "support/dice.hpp"
#include "support/runtime.hpp"
#include "syntax/parse.hpp"
#include "task/filter.hpp"

namespace surmise::formats::test {
namespace {

using Space = std::multimap<std::string, task::Score>;

Space space_of(const Read& read) {
  EXPECT_EQ(read.fault, "");
  Space rules;
  space::enumerate(read.task, 0, std::numeric_limits<task::Score>::max(), surmise::test::OwnRuntime().runtime,
                   [&](const space::CostedRule& rule) {
                     rules.emplace(space::to_string(read.task, rule.rule), rule.cost);
                     return true;
                   });
  return rules;
}

Strings texts_of(const Read& read) {
  Strings texts;
  for (const auto& [text, cost] : space_of(read)) texts.push_back(std::to_string(cost) + " ~ " + text);
  return texts;
}

Strings split_at(const std::string& text, const std::string& separator) {
  Strings parts;
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t end = std::min(text.find(separator, start), text.size());
    parts.push_back(text.substr(start, end - start));
    start = end + separator.size();
  }
  return parts;
}

/// A choice rule over the variables A and B. Each element is its atom, and then its conditions.
struct ChoiceText {
  int lower = 0;
  int upper = 0;
  std::vector<Strings> elements;
  Strings body;

  static ChoiceText parse(const std::string& text) {
    std::smatch parts;
    EXPECT_TRUE(std::regex_match(text, parts, std::regex(R"((\d) \{ (.*) \} (\d)(?: :- (.*))?\.)"))) << text;
    ChoiceText rule{std::stoi(parts[1]), std::stoi(parts[3]), {}, split_at(parts[4], ", ")};
    for (const std::string& element : split_at(parts[2], "; "))
      rule.elements.push_back(split_at(std::regex_replace(element, std::regex(" : "), ", "), ", "));
    return rule;
  }

  /// The same for every order of the literals, and for both namings of the variables.
  std::string canonical() const {
    const auto spelt = [&](bool swapped) {
      const auto sorted = [&](const Strings& literals, std::size_t first) {
        std::multiset<std::string> all;
        for (std::string literal : literals) {
          for (char& letter : literal)
            letter = swapped && letter == 'A' ? 'B' : swapped && letter == 'B' ? 'A' : letter;
          all.insert(all.size() < first ? '!' + literal : literal);
        }
        return std::accumulate(
            all.begin(), all.end(), std::string(),
            [](const std::string& text, const std::string& one) { return text + one + ' '; });
      };
      Strings heads;
      for (const Strings& element : elements) heads.push_back(sorted(element, 1));
      std::ranges::sort(heads);
      return std::accumulate(heads.begin(), heads.end(),
                             std::to_string(lower) + std::to_string(upper) + sorted(body, 0));
    };
    return std::min(spelt(false), spelt(true));
  }
};

std::set<char> variables_in(const Strings& literals, bool only_positive) {
  std::set<char> variables;
  for (const std::string& literal : literals) {
    if (!only_positive || !literal.starts_with("not "))
      std::ranges::copy_if(literal, std::inserter(variables, variables.end()),
                           [](char letter) { return letter == 'A' || letter == 'B'; });
  }
  return variables;
}

/// Its cost, if the rule is safe, repeats no atom, and has bounds that it may have.
std::optional<task::Score> cost_by_definition(const ChoiceText& rule) {
  const auto atom_of = [](const std::string& literal) {
    return literal.substr(literal.starts_with("not ") ? 4 : 0);
  };
  const std::set<char> global = variables_in(rule.body, false);
  if (global != variables_in(rule.body, true)) return std::nullopt;
  std::multiset<std::string> atoms;
  for (const std::string& literal : rule.body) atoms.insert(atom_of(literal));
  for (const Strings& element : rule.elements) atoms.insert(element.front());
  bool has_local = false;
  auto cost = static_cast<task::Score>(rule.body.size());
  for (const Strings& element : rule.elements) {
    const Strings conditions(element.begin() + 1, element.end());
    std::multiset<std::string> own = atoms;
    for (const std::string& literal : conditions) own.insert(atom_of(literal));
    if (std::ranges::adjacent_find(own) != own.end()) return std::nullopt;
    for (const char variable : variables_in(element, false)) {
      if (global.contains(variable)) continue;
      if (!variables_in(conditions, true).contains(variable)) return std::nullopt;
      has_local = true;
    }
    cost += std::ssize(conditions);
  }
  const auto count = static_cast<int>(rule.elements.size());
  if (rule.upper > count && !has_local) return std::nullopt;
  int subsets = 0;
  for (unsigned subset = 0; subset < 1U << count; ++subset)
    subsets += rule.lower <= std::popcount(subset) && std::popcount(subset) <= rule.upper ? 1 : 0;
  return cost + task::Score{count} * std::max(subsets, 1);
}

struct RandomChoiceBias {
  std::string text = "#maxv(2).";
  Strings atoms;
  Strings body;
  Strings conditions;
  int most_literals;

  explicit RandomChoiceBias(surmise::test::Dice& dice) : most_literals(dice.between(1, 2)) {
    const Strings predicates{"p1", "q1", "r0", "s2"};
    const std::vector<Strings> tuples{{""}, {"(A)", "(B)"}, {"(A,A)", "(A,B)", "(B,A)", "(B,B)"}};
    const auto declare = [&](const std::string& directive, Strings& literals, int chance, bool may_negate) {
      for (const std::string& predicate : predicates) {
        if (!dice.percent(chance)) continue;
        const bool negates = may_negate && dice.percent(50);
        const std::size_t arity = predicate[1] - '0';
        text += directive + '(' + predicate + Strings{"", "(var(t))", "(var(t),var(t))"}[arity] +
                (negates ? ").\n" : ", (positive)).\n");
        for (const std::string& arguments : tuples[arity]) {
          literals.push_back(predicate + arguments);
          if (negates) literals.push_back("not " + predicate + arguments);
        }
      }
    };
    declare("#modeha", atoms, 35, false);
    declare("#modeb", body, 35, true);
    declare("#modec", conditions, 25, true);
  }

  /// Visits each subset of at most `most` of the items.
  static void for_each_subset(std::size_t items, int most,
                              const std::function<void(const std::vector<std::size_t>&)>& visit,
                              std::vector<std::size_t> taken = {}) {
    visit(taken);
    for (std::size_t next = taken.empty() ? 0 : taken.back() + 1; most > 0 && next < items; ++next) {
      taken.push_back(next);
      for_each_subset(items, most - 1, visit, taken);
      taken.pop_back();
    }
  }

  Space space() const {
    std::map<std::string, task::Score> rules;
    for_each_subset(atoms.size(), 2, [&](const std::vector<std::size_t>& chosen) {
      for_each_subset(
          conditions.size() * chosen.size(), most_literals, [&](const std::vector<std::size_t>& attached) {
            for_each_subset(
                body.size(), chosen.empty() ? 0 : most_literals, [&](const std::vector<std::size_t>& read) {
                  ChoiceText rule;
                  for (const std::size_t atom : chosen) rule.elements.push_back({atoms[atom]});
                  for (const std::size_t pair : attached)
                    rule.elements[pair % chosen.size()].push_back(conditions[pair / chosen.size()]);
                  for (const std::size_t literal : read) rule.body.push_back(body[literal]);
                  for (rule.upper = 1; rule.upper <= 2; ++rule.upper) {
                    for (rule.lower = 0; rule.lower <= rule.upper; ++rule.lower) {
                      if (const auto cost = cost_by_definition(rule)) rules.emplace(rule.canonical(), *cost);
                    }
                  }
                });
          });
    });
    return {rules.begin(), rules.end()};
  }
};

TEST(LasSpace, HoldsEachChoiceRuleOnceAtItsCost) {
  constexpr std::size_t most_literals = 11;
  std::size_t with_conditions = 0;
  for (const int seed : surmise::test::seeds(60)) {
    surmise::test::Dice dice(seed);
    const RandomChoiceBias bias(dice);
    if (bias.atoms.size() + bias.body.size() + bias.conditions.size() > most_literals) continue;
    const Read read(bias.text,
                    {.format = Format::ilasp, .constraints = false, .max_body = bias.most_literals});
    Space found;
    for (const auto& [text, cost] : space_of(read)) {
      found.emplace(ChoiceText::parse(text).canonical(), cost);
      with_conditions += text.find(" : ") != std::string::npos ? 1 : 0;
      if (!dice.percent(5)) continue;
      EXPECT_EQ(space::explain_rule(read.task, text, surmise::test::OwnRuntime().runtime).cost, cost) << text;
    }
    ASSERT_EQ(found, bias.space()) << "seed " << seed << '\n' << bias.text;
  }
  EXPECT_GT(with_conditions, 0U);
}

TEST(LasSpace, ObeysTheLimitsOnChoices) {
  const std::string modes =
      "#modeha(p(var(t))). #modeb(1, q(var(t),var(t)), (positive, anti_reflexive)). #maxv(2). #minhl(2).";
  const ReadOptions options{.constraints = false, .max_length = 3};
  EXPECT_EQ(texts_of(Read(modes, options)), Strings{"3 ~ 2 { p(A); p(B) } 2 :- q(A,B)."});
  EXPECT_EQ(texts_of(Read(modes + "#disallow_multiple_head_variables.", options)), Strings{});
  EXPECT_EQ(texts_of(Read("#modeha(1, p(const(t))). #constant(t, 1..2). #minhl(2).")), Strings{});
  EXPECT_EQ(texts_of(Read("#modeha(p). #modeh(q).")),
            (Strings{"2 ~ 0 { p } 1.", "1 ~ 1 { p } 1.", "1 ~ q."}));
  EXPECT_EQ(texts_of(Read("#modeha(p). #modeh(q).", {.choice_rules = false})), Strings{"1 ~ q."});
  EXPECT_EQ(texts_of(Read("#modeha(p). #modeb(q). #bias(\"no_aggregates. no_constraints.\").")), Strings{});
}

TEST(LasSpace, WritesWeakConstraints) {
  const std::string modes = "#modeo(1, d(var(l),var(m)), (positive)). #modeo(1, u(var(l))). #maxv(2). ";
  EXPECT_EQ(texts_of(Read(modes + "#weight(m). #weight(2). #maxp(2).", {.max_weak_body = 1})),
            (Strings{"1 ~ :~ d(A,B). [-B@1, 1, A, B]", "1 ~ :~ d(A,B). [-B@2, 1, A, B]",
                     "1 ~ :~ d(A,B). [2@1, 1, A, B]", "1 ~ :~ d(A,B). [2@2, 1, A, B]",
                     "1 ~ :~ d(A,B). [B@1, 1, A, B]", "1 ~ :~ d(A,B). [B@2, 1, A, B]",
                     "1 ~ :~ u(A). [2@1, 1, A]", "1 ~ :~ u(A). [2@2, 1, A]"}));
  // The task's own terms could be taken for those of a learned rule.
  EXPECT_EQ(texts_of(Read("#modeo(u, (positive)). #weight(1). :~ p(X). [1@1, X]")),
            Strings{"1 ~ :~ u. [1@1, learned(1)]"});
  EXPECT_EQ(texts_of(Read("#modeo(u, (positive)). #weight(1). :~ p(X). [1@1, X] p(learned(1)).")),
            Strings{"1 ~ :~ u. [1@1, learned_again(1)]"});
  const Read read(modes + "#weight(m). #weight(1).");
  const auto explained = [&](const std::string& rule) {
    return space::explain_rule(read.task, rule, surmise::test::OwnRuntime().runtime);
  };
  for (const auto& [text, cost] : space_of(read)) EXPECT_EQ(explained(text).cost, cost) << text;
  EXPECT_EQ(explained(":~ u(X). [1@2, X]").obstacle, "the bias does not allow this weight at this level");
  EXPECT_EQ(explained(":~ u(X). [1@1]").obstacle,
            "the terms of a learned weak constraint hold every variable of its body");
}

TEST(LasSpace, AFilterJudgesARuleWithoutABody) {
  EXPECT_EQ(
      texts_of(Read(R"las(#modeh(p). #modeh(q). #bias("penalty(1,X) :- in_head(X). :- in_head(p).").)las")),
      Strings{"1 ~ q."});
  EXPECT_EQ(
      texts_of(Read(
          R"las(#modeh(p). #modeh(q). #bias("uses(X) :- head(X). uses(X) :- body(X). :- uses(p).").)las")),
      Strings{"1 ~ q."});
}

TEST(LasSpace, AFilterFailsOnAnAtomBesideItsClassicalNegation) {
  const Read read(R"las(#modeh(p). #modeb(1, a, (positive)). #bias("-x. x :- body(a).").)las");
  EXPECT_EQ(texts_of(read), Strings{"1 ~ p."});
}

TEST(LasSpace, LeavingOutChoiceRulesKeepsTheMeaningOfAFilter) {
  const Read read(R"las(#modeh(p). #modeha(p). #bias(":- in_head(p).").)las", {.choice_rules = false});
  EXPECT_EQ(texts_of(read), Strings{"1 ~ p."});
}

TEST(LasSpace, AnIlaspBodyNeverHoldsItsHead) {
  const std::string modes =
      "#modeh(p(const(t))). #constant(t, 1). #modeb(1, p(1)). #modeb(1, q, (positive)).";
  EXPECT_EQ(texts_of(Read(modes, {.constraints = false})), (Strings{"2 ~ p(1) :- q.", "1 ~ p(1)."}));
  EXPECT_EQ(texts_of(Read("#modeh(p). #modeb(not p).")), (Strings{"2 ~ p :- not p.", "1 ~ p."}));
}

TEST(LasSpace, ArithmeticBindsOnlyWhatCanBeSolvedFor) {
  const auto rules = [](const std::string& atom) {
    return texts_of(
        Read("#modeh(h(var(t)+1)). #constant(c, 0..1). #maxv(1). #modeb(1, " + atom + ", (positive)).",
             {.constraints = false}));
  };
  EXPECT_EQ(rules("p(2*var(t)-const(c))"),
            (Strings{"2 ~ h(A+1) :- p((2*A)-0).", "2 ~ h(A+1) :- p((2*A)-1)."}));
  EXPECT_EQ(rules("p(var(t)*var(t), var(t))"), Strings{"2 ~ h(A+1) :- p(A*A,A)."});
  for (const char* atom : {"p(var(t)*const(c))", "p(var(t)/2)", "p(var(t)+var(t))", "p(var(t)+a)"})
    EXPECT_EQ(rules(atom), Strings{}) << atom;
}

TEST(LasSpace, ForcedSafetyNeedsAPositiveLiteral) {
  const std::string modes = "#modeh(h(var(t))). #modeb(p(var(t))). #modeb(not q(var(t))). #maxv(1).";
  EXPECT_EQ(texts_of(Read(modes)).size(), 4U);
  EXPECT_EQ(texts_of(Read(modes, {.force_safety = true})),
            (Strings{"3 ~ h(A) :- t(A), p(A), not q(A).", "2 ~ h(A) :- t(A), p(A)."}));
}

/// The facts by which ILASP shows the rule to a filter, with the variables A, B and C in this order.
std::string ilasp_facts(std::string text, const std::string& order) {
  for (std::size_t i = 0; i < order.size(); ++i)
    text = std::regex_replace(text, std::regex(order.substr(i, 1)), "var__(" + std::to_string(i + 1) + ')');
  std::smatch parts;
  std::string facts;
  const auto add = [&](const std::string& role, const Strings& literals) {
    for (std::string literal : literals) {
      literal = std::regex_replace(literal, std::regex("not (.*)"), "naf($1)");
      facts +=
          role + '(' + std::regex_replace(literal, std::regex("(.*) < (.*)"), "bin_exp(\"<\",$1,$2)") + "). ";
    }
  };
  if (std::regex_match(text, parts, std::regex(R"(:~ (.*)\. \[.*)"))) {
    add("weak_body", split_at(parts[1], ", "));
    return facts + "weak_constraint.";
  }
  std::regex_match(text, parts, std::regex(R"((.*?) ?(?::- (.*))?\.)"));
  add("body", split_at(parts[2], ", "));
  const std::string head = parts[1];
  if (!std::regex_match(head, parts, std::regex(R"((\d) \{ (.*) \} (\d))")))
    return facts + (head.empty() ? "constraint." : "normal_rule. head(" + head + ").");
  add("in_head", split_at(parts[2], "; "));
  return facts + "choice_rule. lb(" + parts[1].str() + "). ub(" + parts[3].str() + ").";
}

bool passes_by_definition(const task::Task& task, const std::string& filter, const std::string& rule) {
  const surmise::test::OwnRuntime own;
  const std::string head = rule.starts_with(':') ? "" : rule.substr(0, rule.find(":-"));
  const auto count_in = [](const std::string& text) {
    return static_cast<std::ptrdiff_t>(variables_in({text}, false).size());
  };
  std::string order = std::string("AB").substr(0, count_in(rule));
  do {
    const syntax::Program program = syntax::parse_text({*task.symbols, *task.sources, own.budget}, "filter",
                                                       filter + ilasp_facts(rule, order));
    if (solve::find_model(ground::ground(*task.symbols, std::array{&program}, own.runtime).program(),
                          own.budget))
      return true;
  } while (std::next_permutation(order.begin() + count_in(head), order.end()));
  return false;
}

TEST(LasSpace, AFilterKeepsTheRulesThatPassIt) {
  const std::string modes =
      "#modeh(h(var(t))). #modeha(c(var(t))). #maxhl(1). #maxv(2). #modeb(2, p(var(t))). #modeb(1, "
      "e(var(t),var(t)), (positive)). "
      "#modeb(1, var(t) < var(t), (anti_reflexive)). #modeo(p(var(t))). #weight(1). ";
  const Strings constraints{":- constraint.",
                            ":- body(naf(_)), choice_rule.",
                            ":- head(h(X)), body(p(X)).",
                            ":- #count { L : body(L) } < 2.",
                            ":- body(e(X,Y)), not body(p(X)).",
                            ":- body(p(var__(2))).",
                            ":- body(e(var__(X),var__(Y))), X != Y.",
                            ":- body(e(var__(X),var__(Y))), X < Y.",
                            ":- body(bin_exp(_,X,Y)), X > Y.",
                            "u(X) :- body(p(X)). u(X) :- in_head(c(X)). :- u(X), body(e(X,_)).",
                            ":- lb(0).",
                            ":- not weak_constraint, not ub(1).",
                            ":- weak_body(naf(_)).",
                            "{ k }. :- k, normal_rule. :- not k, body(p(_)).",
                            ":- 2 { body(p(X)) : body(p(X)) }."};
  const ReadOptions options{.max_body = 2};
  const Read whole(modes, options);
  const Space all = space_of(whole);
  for (const int seed : surmise::test::seeds(static_cast<int>(constraints.size()))) {
    surmise::test::Dice dice(seed);
    const std::string filter =
        constraints[seed % constraints.size()] + ' ' + (dice.percent(50) ? dice.pick(constraints) : "");
    Space expected = all;
    std::erase_if(expected,
                  [&](const auto& rule) { return !passes_by_definition(whole.task, filter, rule.first); });
    ASSERT_LT(expected.size(), all.size()) << filter;
    ASSERT_EQ(space_of(Read(modes + "#bias(\"" + filter + "\").", options)), expected) << filter;
  }
}

TEST(LasSpace, AFilterThatOnlyGrowsStricterPrunes) {
  const auto is_hereditary = [](const std::string& filter) {
    return Read("#modeh(p). #modeb(q(var(t),var(t))). #bias(\"" + filter + "\").")
        .task.bias.filter->is_hereditary();
  };
  for (const char* filter : {":- body(q(X,X)).", ":- body(q(var__(X),_)), body(q(_,var__(Y))), X != Y.",
                             ":- #count { L : body(L) } > 2.", ":- constraint.",
                             "penalty(1, X) :- in_body(X). :- in_body(q(X,X))."})
    EXPECT_TRUE(is_hereditary(filter)) << filter;
  for (const char* filter : {":- not body(q(_,_)).", ":- body(q(var__(1),_)).", ":- body(q(X,Y)), X < Y.",
                             ":- body(q(var__(X),var__(Y))), X != Y + 1."})
    EXPECT_FALSE(is_hereditary(filter)) << filter;
}

}  // namespace
}  // namespace surmise::formats::test
