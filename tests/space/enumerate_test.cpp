// The enumerator against brute force, on random biases of both kinds.
#include "space/enumerate.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <limits>

#include "space/brute_force.hpp"
#include "support/dice.hpp"
#include "support/runtime.hpp"
#include "task/inspire.hpp"
#include "task/modes.hpp"
#include "task/options.hpp"
#include "task/pattern.hpp"

namespace surmise::test {
namespace {

using space::CostedRule;
using task::Mode;
using task::Score;

constexpr Score endless = std::numeric_limits<Score>::max();
/// Keeps brute force quick.
constexpr std::uint64_t most_rules = 4000;

task::Task random_inspire_task(Dice& dice) {
  task::Settings settings;
  const bool changes_costs = dice.percent(70);
  for (const task::Option& option : task::options()) {
    if (changes_costs && option.name.starts_with("cost_") && dice.percent(50)) {
      task::set(settings, option.name, std::to_string(dice.between(0, 4)));
    }
  }
  settings.free_vars = dice.between(0, 3);
  settings.maxvars = dice.between(1, 4);
  settings.maxliterals = dice.between(1, settings.maxvars <= 2 ? 4 : 6 - settings.maxvars);
  settings.maxuseppred = dice.between(1, 3);
  settings.maxusenpred = dice.between(0, 2);
  settings.maxinventpred = dice.between(0, settings.maxvars + settings.maxliterals <= 4 ? 2 : 1);
  settings.inv_minarity = dice.between(1, 2);
  settings.inv_maxarity = dice.between(settings.inv_minarity, 2);

  const int types = dice.between(1, 3);
  const auto schema = [&](std::string name, int most_arity) {
    task::Schema made{std::move(name)};
    for (int arity = dice.between(1, most_arity); arity > 0; --arity) {
      made.types.emplace_back(1, static_cast<char>('s' + dice.between(1, types)));
    }
    return made;
  };
  std::vector targets{schema("p", 3)};
  if (dice.percent(20)) targets.push_back(schema("o", 2));
  std::vector relevant{schema("q", settings.maxvars <= 2 ? 3 : 2)};
  if (dice.percent(60)) relevant.push_back(schema("r", 2));
  if (dice.percent(20) && targets.front().types.size() < 3) relevant.push_back(targets.front());

  task::Task task;
  task.bias = task::inspire_bias(*task.symbols, targets, relevant, settings, base::Budget());
  return task;
}

Mode random_atom_mode(Dice& dice, task::Task& task, const std::string& name) {
  std::vector<task::TypeId> types(dice.pick({0, 1, 1, 2, 2, 2, 3}));
  for (task::TypeId& type : types) {
    type = static_cast<task::TypeId>(dice.between(0, static_cast<int>(task.bias.types.size()) - 1));
  }
  Mode mode = task::flat_mode(*task.symbols, task.symbols->name(name), types, {});
  for (task::Slot& slot : mode.slots) {
    if (dice.percent(types.size() == 3 ? 50 : 15)) slot.kind = task::SlotKind::constant;
  }
  mode.distinct = dice.percent(25);
  mode.cost = dice.pick({0, 1, 1, 1, 2, 5});
  return mode;
}

Mode random_comparison_mode(Dice& dice, syntax::Symbols& symbols) {
  const auto binop = [&](const char* spelling, syntax::Symbol left, syntax::Symbol right) {
    const syntax::Symbol parts[] = {symbols.string(spelling), left, right};
    return symbols.function(symbols.name("binop"), parts);
  };
  const auto slot = [&](std::size_t index) { return task::slot_symbol(symbols, index); };
  Mode mode{.kind = task::ModeKind::comparison, .slots = {{}, {}}};
  if (dice.percent(50)) {
    mode.pattern = binop(dice.pick({"<", "!=", "="}), slot(0), slot(1));
  } else {
    mode.pattern = dice.percent(50) ? binop("=", slot(0), binop("+", slot(1), slot(2)))
                                    : binop("=", binop("+", slot(0), slot(1)), slot(2));
    mode.slots.insert(mode.slots.begin() + 1, task::Slot{task::SlotKind::constant});
  }
  return mode;
}

task::Task random_mode_task(Dice& dice) {
  task::Task task;
  task::Bias& bias = task.bias;
  for (int type = dice.between(1, 2); type > 0; --type) {
    bias.types.push_back({"t" + std::to_string(type), {task.symbols->number(1)}});
    if (dice.percent(50)) bias.types.back().constants.push_back(task.symbols->number(2));
  }
  bias.guards = dice.percent(50);
  bias.linked = !bias.guards && dice.percent(30);
  bias.max_variables = dice.between(0, 4);
  bias.max_body = dice.between(0, bias.max_variables <= 2 ? 4 : 6 - bias.max_variables);
  bias.min_body = dice.between(0, 1);
  if (dice.percent(15)) bias.single_variable_types.emplace_back();
  if (dice.percent(15)) bias.rule_cost_limit = dice.between(0, 6);

  bias.heads.push_back(random_atom_mode(dice, task, "p"));
  if (dice.percent(30)) bias.heads.push_back({.kind = task::ModeKind::constraint, .cost = 0});
  const bool has_inputs = bias.guards && dice.percent(40);
  for (int count = dice.between(1, 3); count > 0; --count) {
    Mode mode = random_atom_mode(dice, task, "q" + std::to_string(count));
    mode.max_positive = dice.pick({0, 1, 2, task::unlimited, task::unlimited});
    mode.max_negative = bias.linked ? 0 : dice.pick({0, 0, 1, task::unlimited});
    mode.recall = dice.pick({1, 2, task::unlimited, task::unlimited});
    mode.negative_cost = dice.between(0, 3);
    mode.symmetric = mode.slots.size() == 2 && dice.percent(30);
    for (task::Slot& slot : mode.slots) {
      if (has_inputs && !mode.symmetric && slot.kind == task::SlotKind::variable && dice.percent(50)) {
        slot.kind = task::SlotKind::input;
      }
    }
    bias.bodies.push_back(mode);
  }
  if (!bias.linked && dice.percent(30)) bias.bodies.push_back(random_comparison_mode(dice, *task.symbols));
  return task;
}

std::vector<CostedRule> rules_between(const task::Task& task, Score from, Score below, int threads,
                                      std::optional<Score>& rest) {
  const OwnRuntime own(threads);
  std::vector<CostedRule> rules;
  rest = space::enumerate(task, from, below, own.runtime, [&](const CostedRule& rule) {
    rules.push_back(rule);
    return true;
  });
  return rules;
}

/// Returns the size of the space.
std::size_t expect_same_as_brute_force(const task::Task& task, Dice& dice) {
  std::optional<Score> rest;
  const std::vector<CostedRule> all = rules_between(task, 0, endless, 1, rest);
  EXPECT_FALSE(rest);
  EXPECT_TRUE(std::ranges::is_sorted(all, {}, &CostedRule::cost));

  std::map<space::Rule, Score> missing = brute_force_space(task);
  for (const auto& [cost, rule] : all) {
    const auto expected = missing.extract(least_variant(task.bias, rule));
    if (expected.empty() || expected.mapped() != cost) {
      ADD_FAILURE() << space::to_string(task, rule) << " at cost " << cost
                    << (expected.empty() ? " is repeated or outside the space" : " has another cost");
      return 0;
    }
  }
  if (!missing.empty()) ADD_FAILURE() << space::to_string(task, missing.begin()->first) << " is missing";
  if (all.empty()) return 0;

  // A band of costs is pruned by bounds, which the whole space never puts to the test.
  const Score below = dice.between(0, static_cast<int>(dice.pick(all).cost) + 1);
  const Score from = dice.percent(50) ? 0 : dice.between(0, static_cast<int>(below));
  const auto first = std::ranges::lower_bound(all, from, {}, &CostedRule::cost);
  const auto last = std::ranges::lower_bound(all, below, {}, &CostedRule::cost);
  EXPECT_TRUE(rules_between(task, from, below, 2, rest) == std::vector(first, last)) << from << ".." << below;
  if (last != all.end()) {
    EXPECT_GE(rest.value_or(endless), below);
    EXPECT_LE(rest.value_or(endless), last->cost);
  }
  EXPECT_EQ(space::count(task, below, OwnRuntime(2).runtime), last - all.begin());
  return all.size();
}

void expect_same_on_random_tasks(task::Task (*random_task)(Dice&), int trials) {
  std::size_t rules = 0;
  for (const int seed : seeds(trials)) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    Dice dice(seed);
    task::Task task = random_task(dice);
    while (space::count(task, endless, OwnRuntime().runtime) > most_rules) task = random_task(dice);
    rules += expect_same_as_brute_force(task, dice);
  }
  EXPECT_GT(rules, 0);
  testing::Test::RecordProperty("rules", std::to_string(rules));
}

TEST(Enumerate, AgreesWithBruteForceUnderInspiresCosts) {
  expect_same_on_random_tasks(random_inspire_task, 40);
}

TEST(Enumerate, AgreesWithBruteForceOnModes) {
  expect_same_on_random_tasks(random_mode_task, 200);
}

}  // namespace
}  // namespace surmise::test
