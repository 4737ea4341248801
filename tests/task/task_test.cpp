// Patterns, options and the making of Inspire's bias.
#include <gtest/gtest.h>

#include <fstream>
#include <set>
#include <sstream>

#include "base/spelling.hpp"
#include "task/inspire.hpp"
#include "task/options.hpp"
#include "task/pattern.hpp"

namespace surmise::task {
namespace {

using syntax::Symbol;
using Strings = std::vector<std::string>;

template <class Action>
std::string refusal(const Action& action) {
  try {
    action();
  } catch (const base::InputError& error) {
    return error.what();
  }
  return "accepted";
}

struct Pattern : testing::Test {
  Symbol term(const char* name, std::vector<Symbol> arguments = {}) {
    return symbols.function(symbols.name(name), arguments);
  }
  Symbol binop(const char* spelling, Symbol left, Symbol right) {
    return term("binop", {symbols.string(spelling), left, right});
  }
  Symbol slot(std::size_t index) { return slot_symbol(symbols, index); }
  std::vector<Symbol> numbers(int first, int second) {
    return {symbols.number(first), symbols.number(second)};
  }
  std::string computed(const char* spelling, int left, int right) {
    const auto value = instantiate(symbols, binop(spelling, slot(0), slot(1)), numbers(left, right));
    return value ? symbols.to_string(*value) : "undefined";
  }

  syntax::Symbols symbols;
};

TEST_F(Pattern, MatchingUndoesInstantiation) {
  const Symbol pattern = term("holds", {term("at", {slot(0), term("home")}), term("", {slot(1)})});
  EXPECT_EQ(print_pattern(symbols, pattern, Strings{"A", "B"}), "holds(at(A,home),(B,))");
  const Symbol atom = instantiate(symbols, pattern, numbers(3, 4)).value();
  EXPECT_EQ(symbols.to_string(atom), "holds(at(3,home),(4,))");
  std::vector<Symbol> found(2);
  ASSERT_TRUE(match(symbols, pattern, atom, found));
  EXPECT_EQ(found, numbers(3, 4));
  const Symbol one = symbols.number(1);
  EXPECT_FALSE(
      match(symbols, pattern, term("holds", {term("at", {one, term("work")}), term("", {one})}), found));
  EXPECT_FALSE(match(symbols, pattern, term("holds", {one, one}), found));
}

TEST_F(Pattern, ArithmeticIsThatOfAsp) {
  EXPECT_EQ(computed("-", 2, 5), "-3");
  EXPECT_EQ(computed("/", -7, 2), "-3");
  EXPECT_EQ(computed("\\", -7, 2), "-1");
  EXPECT_EQ(computed("**", -2, 5), "-32");
  EXPECT_EQ(computed("/", 1, 0), "undefined");
  // A result that is too large wraps around in 32 bits.
  EXPECT_EQ(computed("*", 1 << 20, 1 << 20), "0");
  EXPECT_EQ(computed("**", 3, 2'000'000'000), "632360961");
}

TEST_F(Pattern, EveryRelationCompares) {
  const std::vector<std::pair<const char*, std::string>> truths = {
      {"<", "100"}, {"<=", "110"}, {"=", "010"}, {"!=", "101"}, {">=", "011"}, {">", "001"}};
  for (const auto& [relation, expected] : truths) {
    std::string found;
    for (const int left : {1, 2, 3})
      found += comparison_holds(symbols, binop(relation, slot(0), slot(1)), numbers(left, 2)) ? '1' : '0';
    EXPECT_EQ(found, expected) << relation;
  }
  EXPECT_FALSE(
      comparison_holds(symbols, binop("!=", binop("+", slot(0), term("a")), slot(1)), numbers(1, 2)));
}

TEST_F(Pattern, EqualityAssignsItsLoneSlot) {
  const Symbol pattern =
      binop("=", binop("*", binop("+", slot(0), symbols.number(1)), symbols.number(-2)), slot(1));
  EXPECT_EQ(print_pattern(symbols, pattern, Strings{"A", "B"}), "(A+1)*(-2) = B");
  EXPECT_EQ(assigned_slot(symbols, pattern), 1);
  EXPECT_EQ(assigned_value(symbols, pattern, numbers(4, 0)), symbols.number(-10));
  EXPECT_EQ(assigned_slot(symbols, binop("=", slot(0), slot(1))), 0);
  EXPECT_EQ(assigned_slot(symbols, binop("<=", slot(0), slot(1))), std::nullopt);
}

TEST(Spelling, CountsEachKindOfSlipOnce) {
  for (const char* slip : {"trce", "traace", "trase", "tarce"})
    EXPECT_EQ(base::edit_distance(slip, "Trace"), 1) << slip;
  const std::vector<std::string_view> names = {"cell", "time"};
  EXPECT_EQ(base::nearest_name("tiem", names), "time");
  EXPECT_EQ(base::nearest_name("wall", names), std::nullopt);
}

TEST(Options, EachNameSetsAFieldOfItsOwn) {
  for (const Option& changed : options()) {
    Settings settings;
    set(settings, changed.name, "11");
    for (const Option& option : options()) {
      EXPECT_EQ(option.value(settings), &option == &changed ? 11 : option.value({})) << changed.name;
    }
  }
}

TEST(Options, FaultsAreNamed) {
  Settings settings;
  const auto setting = [&](const char* text) { return refusal([&] { set(settings, text); }); };
  EXPECT_EQ(setting("max_vars=3"), "unknown setting 'max_vars'; did you mean 'maxvars'?");
  EXPECT_EQ(setting("maxvars=17"), "maxvars takes a whole number from 1 to 16, not '17'");
  EXPECT_EQ(setting("maxvars"), "expected NAME=VALUE, not 'maxvars'");
  for (const char* text :
       {"maxvars=", "maxvars=2.5", "cost_vars=-1", "cost_vars=99999999999", "step_time_limit=nan"}) {
    EXPECT_NE(setting(text), "accepted") << text;
  }
  EXPECT_EQ(setting("step_time_limit=0.5"), "accepted");
  EXPECT_EQ(settings.step_time_limit, 0.5);
  settings.inv_minarity = 3;
  EXPECT_EQ(refusal([&] { check(settings); }), "inv_minarity (3) is above inv_maxarity (2)");
}

TEST(Options, APresetAppliesAllItsChanges) {
  Settings settings;
  apply_preset(settings, "less-both");
  EXPECT_EQ(settings.cost_negbodyliteral, 3);
  EXPECT_EQ(settings.cost_inv, 4);
  EXPECT_EQ(refusal([&] { apply_preset(settings, "less_both"); }),
            "unknown preset 'less_both'; did you mean 'less-both'?");
}

TEST(Options, TheManualHasTheSameTables) {
  std::set<std::string> expected;
  for (const Option& option : options()) {
    std::ostringstream row;
    row << "| `" << option.name << "` | " << option.value({}) << " | " << option.least << " to "
        << option.most << " | " << option.help << " |";
    expected.insert(row.str());
  }
  for (const Preset& preset : presets()) {
    expected.insert("| `" + std::string(preset.name) + "` | `" + std::string(preset.changes) + "` |");
  }
  std::set<std::string> rows;
  std::ifstream manual(SURMISE_SOURCE_DIR "/docs/costs.md");
  for (std::string line; std::getline(manual, line);) {
    if (line.starts_with("| `")) rows.insert(line);
  }
  EXPECT_EQ(rows, expected);
}

Strings describe(const syntax::Symbols& symbols, const Bias& bias, const std::vector<Mode>& modes) {
  Strings texts;
  for (const Mode& mode : modes) {
    Strings types;
    for (const Slot& slot : mode.slots) types.push_back(bias.types[static_cast<std::size_t>(slot.type)].name);
    texts.push_back(print_pattern(symbols, mode.pattern, types));
  }
  return texts;
}

TEST(InspireBias, InventedPredicatesTakeEachSortedListOfTypes) {
  syntax::Symbols symbols;
  Settings settings;
  settings.inv_minarity = 1;
  settings.maxusenpred = 1;
  const std::vector<Schema> targets = {{"move", {"time", "cell"}, {}}};
  const std::vector<Schema> relevant = {{"gap", {"cell"}, {}}, {"gap", {"cell"}, {}}};
  const Bias bias = inspire_bias(symbols, targets, relevant, settings, {});
  Strings expected = {"move(time,cell)",   "ip_1_1(cell)",      "ip_1_1(time)",
                      "ip_1_2(cell,cell)", "ip_1_2(cell,time)", "ip_1_2(time,time)"};
  EXPECT_EQ(describe(symbols, bias, bias.heads), expected);
  expected.front() = "gap(cell)";
  EXPECT_EQ(describe(symbols, bias, bias.bodies), expected);
  EXPECT_EQ(bias.bodies.back().invented, 1);
  EXPECT_EQ(bias.bodies.back().max_positive, 2);
  EXPECT_EQ(bias.bodies.back().max_negative, 1);
}

TEST(InspireBias, AHugeOneIsRefused) {
  syntax::Symbols symbols;
  std::vector<Schema> schemas;
  for (int i = 0; i < 500; ++i) schemas.push_back({"p", {"t" + std::to_string(i)}, {}});
  EXPECT_TRUE(refusal([&] {
                inspire_bias(symbols, schemas, {}, {}, {});
              }).starts_with("with 500 types there are more than"));
  schemas = {{"p", Strings(13, "t"), {}}};
  EXPECT_TRUE(
      refusal([&] { inspire_bias(symbols, schemas, {}, {}, {}); }).ends_with("12 arguments to fill, not 13"));
}

}  // namespace
}  // namespace surmise::task
