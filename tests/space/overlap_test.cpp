// XHAIL's space with overlapping types, against its definition: a variable may fill any slots whose types
// share a value, and has the guard of each.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <map>
#include <regex>
#include <set>
#include <string>
#include <vector>

#include "formats/read.hpp"
#include "space/enumerate.hpp"
#include "support/dice.hpp"
#include "support/runtime.hpp"

namespace surmise::space {
namespace {

struct TypedMode {
  std::string name;        ///< with `not`, if it has one
  std::vector<int> types;  ///< a, b or c
  std::vector<bool> inputs;
  int recall = 2;
};

struct FilledMode {
  const TypedMode* mode;
  std::string variables;
};

/// The same text for rules that differ only in the order of the body and the names of variables.
std::string normal_form(const std::string& head, const std::set<std::string>& body) {
  std::string least;
  std::string names = "ABC";
  do {
    const auto renamed = [&](std::string text) {
      for (char& letter : text) letter = letter >= 'A' && letter <= 'C' ? names[letter - 'A'] : letter;
      return text;
    };
    std::set<std::string> sorted;
    for (const std::string& literal : body) sorted.insert(renamed(literal));
    std::string text = renamed(head);
    for (const std::string& literal : sorted) text += ' ' + literal;
    if (least.empty() || text < least) least = text;
  } while (std::ranges::next_permutation(names).found);
  return least;
}

std::vector<FilledMode> fillings_of(const TypedMode& mode) {
  std::vector<FilledMode> all;
  for (const char first : {'A', 'B', 'C'}) {
    if (mode.types.size() == 1) all.push_back({&mode, {first}});
    for (char second = 'A'; mode.types.size() == 2 && second <= 'C'; ++second)
      all.push_back({&mode, {first, second}});
  }
  return all;
}

/// Adds the rule, if its inputs are bound in this order. `values` are the bit sets of the types.
void add_by_definition(const std::vector<FilledMode>& rule, const std::array<int, 3>& values,
                       std::map<std::string, bool>& can_fire) {
  std::map<char, int> possible;
  std::set<std::string> body;
  std::string head;
  for (const auto& [mode, variables] : rule) {
    for (std::size_t i = 0; i < variables.size(); ++i) {
      if (!head.empty() && mode->inputs[i] && !possible.contains(variables[i])) return;
    }
    for (std::size_t i = 0; i < variables.size(); ++i) {
      possible.try_emplace(variables[i], ~0).first->second &= values[mode->types[i]];
      body.insert(fmt::format("{}({})", "abc"[mode->types[i]], variables[i]));
    }
    const std::string atom =
        mode->name + '(' + variables[0] + (variables.size() > 1 ? ',' + variables.substr(1) : "") + ')';
    if (head.empty()) {
      head = atom;
    } else if (!body.insert(atom).second) {
      return;
    }
  }
  can_fire[normal_form(head, body)] =
      std::ranges::all_of(possible, [](const auto& entry) { return entry.second != 0; });
}

TEST(Overlap, TheSpaceHasEachRuleThatCanFireAndNoneBeyondTheDefinition) {
  std::size_t with_two_guards = 0;
  for (const int seed : test::seeds(40)) {
    test::Dice dice(seed);
    std::array<int, 3> values{};
    std::string text = "#example h.\n";
    for (int type = 0; type < 3; ++type) {
      values[type] = dice.between(1, 15);
      for (int value = 0; value < 4; ++value) {
        if ((values[type] >> value & 1) != 0) text += fmt::format("{}({}).\n", "abc"[type], value);
      }
    }
    std::vector<TypedMode> modes{{"h"}, {"p"}, {"q"}, {"not r"}};
    for (TypedMode& mode : modes) {
      const bool is_head = mode.name == "h";
      text += (is_head ? "#modeh " : "#modeb ") + mode.name + '(';
      for (int left = dice.between(1, 2); left > 0; --left) {
        mode.types.push_back(dice.between(0, 2));
        mode.inputs.push_back(dice.percent(50));
        text += fmt::format("{}{}{}", mode.inputs.back() ? '+' : '-', "abc"[mode.types.back()],
                            left > 1 ? ',' : ')');
      }
      mode.recall = dice.between(1, 2);
      text += is_head ? ".\n" : fmt::format(" :{}.\n", mode.recall);
    }

    std::vector<FilledMode> literals;
    for (std::size_t i = 1; i < modes.size(); ++i)
      std::ranges::copy(fillings_of(modes[i]), std::back_inserter(literals));
    std::map<std::string, bool> can_fire;
    for (const FilledMode& head : fillings_of(modes[0])) {
      if (head.variables != "A" && head.variables != "AA" && head.variables != "AB") continue;
      add_by_definition({head}, values, can_fire);
      for (const FilledMode& first : literals) {
        add_by_definition({head, first}, values, can_fire);
        for (const FilledMode& second : literals) {
          if (first.mode != second.mode || first.mode->recall > 1)
            add_by_definition({head, first, second}, values, can_fire);
        }
      }
    }

    const test::OwnRuntime own;
    task::Task task;
    formats::read_task(std::array{formats::Input{"task", text}}, {.settings = {.maxvars = 3}, .max_body = 2},
                       own.runtime, task);
    std::set<std::string> listed;
    const std::regex literal(R"((not )?\w\([A-C,]+\))");
    enumerate(task, 0, 4, own.runtime, [&](const CostedRule& found) {
      const std::string rule = to_string(task, found.rule);
      const std::vector<std::string> parts(std::sregex_token_iterator(rule.begin(), rule.end(), literal), {});
      const std::set<std::string> body(parts.begin() + 1, parts.end());
      with_two_guards += guards_of(task.bias, found.rule).size() > found.rule.variables.size() ? 1 : 0;
      // Two variants can spell one literal, and a rule that has it twice is no new rule.
      if (body.size() + 1 == parts.size()) listed.insert(normal_form(parts[0], body));
      return true;
    });
    for (const std::string& rule : listed) ASSERT_TRUE(can_fire.contains(rule)) << text << rule;
    for (const auto& [rule, fires] : can_fire) ASSERT_TRUE(!fires || listed.contains(rule)) << text << rule;
  }
  EXPECT_GT(with_two_guards, 0);
}

}  // namespace
}  // namespace surmise::space
