// The one table of options. A new option is one line of it: the type of its field says how its value is read.
#include "c/options.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>
#include <type_traits>
#include <utility>

#include "base/diagnostics.hpp"
#include "base/spelling.hpp"
#include "present/json_value.hpp"
#include "task/options.hpp"

namespace surmise::c {
namespace {

/// Calls `option(call, name, field, help)` for each one.
template <class Visit>
void for_each_option(Options& all, const Visit& option) {
  ReadOptions& read = all.read;
  option("read", "format", read.format, "Read the task in this format, in place of detecting it");
  option("read", "preset", read.presets, "Change several settings at once");
  option("read", "noisy", read.noisy, "Let what would be a hard atom or example cost 1 when it is wrong");
  option("read", "constraints", read.constraints, "Whether the ILASP dialect learns constraints");
  option("read", "negation", read.negation, "Let the rules of a Popper task negate background predicates");
  option("read", "constants", read.constants, "Let the rules of a Popper task hold values from the data");
  option("read", "max_body", read.max_body, "The most literals in a rule's body");
  option("read", "choice_rules", read.choice_rules, "Whether the ILASP dialect learns choice rules");
  option("read", "max_weak_body", read.max_weak_body, "The most literals in a weak constraint");
  option("read", "max_rule_length", read.max_rule_length, "The most literals in head and body together");
  option("read", "force_safety", read.force_safety, "Have a FastLAS body bind each variable of its rule");
  option("read", "target", read.table.target, "The column of a table to predict");
  option("read", "ignore", read.table.ignore, "Columns of a table to leave out");
  option("read", "categorical", read.table.categorical, "Columns that hold names, though they look numeric");
  option("read", "price", read.table.price, "What a literal costs against wrong rows of a table");
  LearnOptions& learn = all.learn;
  option("learn", "strategy", learn.strategy, "How to search");
  option("learn", "first", learn.first, "Stop at the first good hypothesis, and seek no proof");
  option("learn", "prove", learn.prove, "Go on to a proof or the time limit, on a table too");
  option("learn", "folds", learn.folds, "Cross-validate first, with this many folds");
  option("learn", "optima", learn.optima, "The most optimal hypotheses to find; 0 for all");
  option("learn", "try_remedies", learn.try_remedies, "Try changes to a task that has no solution");
  option("learn", "stop_early", learn.stop_early, "End the search once a proof is out of reach");
  option("learn", "statistics", all.statistics, "Say where the time went, and how often each pruning acted");
  SolveOptions& solve = all.solve;
  option("solve", "models", solve.models, "Stop after this many answer sets; 0 for all");
  option("solve", "const", solve.constants, "NAME=TERM, to replace a constant");
  option("solve", "cost_mode", solve.cost_mode, "What to do with costs");
  option("solve", "consequences", solve.consequences, "Find the atoms of some answer set, or of all");
  option("solve", "project", solve.project, "List answer sets that differ in the #project or shown atoms");
}

/// In the order of the enumerators.
template <class Choice>
std::vector<std::string_view> spellings() {
  if constexpr (std::is_same_v<Choice, bool>) return {"false", "true"};
  if constexpr (std::is_same_v<Choice, Strategy>) return {"joint", "single-example"};
  if constexpr (std::is_same_v<Choice, CostMode>) return {"optimize", "all_optimal", "enumerate", "ignore"};
  if constexpr (std::is_same_v<Choice, Consequences>) return {"none", "brave", "cautious"};
  std::vector<std::string_view> names;
  if constexpr (std::is_same_v<Choice, Format>) {
    for (int i = 0; i <= static_cast<int>(Format::table); ++i) names.emplace_back(to_string(Format{i}));
  }
  return names;
}

[[noreturn]] void refuse_value(std::string_view name, std::string_view wanted, std::string_view value) {
  throw InputError({fmt::format("the option '{}' takes {}, not '{}'", name, wanted, value)});
}

/// How a field of each type is set from text, and what its kind is called.
template <class Value>
struct Field {
  static constexpr bool is_choice = std::is_enum_v<Value> || std::is_same_v<Value, bool>;
  static constexpr std::string_view kind = std::is_same_v<Value, bool> ? "flag"
                                           : is_choice                 ? "choice"
                                                                       : "number";

  static void set(Value& field, std::string_view name, std::string_view text) {
    if constexpr (is_choice) {
      const std::vector<std::string_view> names = spellings<Value>();
      const auto found = std::ranges::find(names, text);
      if (found == names.end()) refuse_value(name, fmt::format("one of {}", fmt::join(names, ", ")), text);
      field = static_cast<Value>(found - names.begin());
    } else {
      Value number{};
      const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
      if (error != std::errc{} || end != text.data() + text.size()) {
        refuse_value(name,
                     std::is_unsigned_v<Value>   ? "a whole number, 0 or more"
                     : std::is_integral_v<Value> ? "a whole number"
                                                 : "a number",
                     text);
      }
      field = number;
    }
  }
};

template <>
struct Field<std::string> {
  static constexpr std::string_view kind = "text";
  static void set(std::string& field, std::string_view /*name*/, std::string_view text) { field = text; }
};

template <>
struct Field<std::pair<std::string, std::string>> {
  static void set(std::pair<std::string, std::string>& field, std::string_view name, std::string_view text) {
    const std::size_t sign = text.find('=');
    if (sign == std::string_view::npos) refuse_value(name, "NAME=VALUE", text);
    field = {std::string(text.substr(0, sign)), std::string(text.substr(sign + 1))};
  }
};

template <class Value>
struct Field<std::optional<Value>> {
  static constexpr std::string_view kind = Field<Value>::kind;
  static void set(std::optional<Value>& field, std::string_view name, std::string_view text) {
    Value value{};
    Field<Value>::set(value, name, text);
    field = value;
  }
};

template <class Value>
struct Field<std::vector<Value>> {
  static constexpr std::string_view kind = "list";
  static void set(std::vector<Value>& field, std::string_view name, std::string_view text) {
    Value value{};
    Field<Value>::set(value, name, text);
    field.push_back(std::move(value));
  }
};

bool is_setting(std::string_view name) {
  return std::ranges::count(task::options(), name, &task::Option::name) != 0;
}

/// Empty if there is no such option or setting.
std::string_view call_of(Options& options, std::string_view wanted) {
  std::string_view found = is_setting(wanted) ? "read" : "";
  for_each_option(options, [&](const char* call, const char* name, const auto&, const char*) {
    if (name == wanted) found = call;
  });
  return found;
}

[[noreturn]] void refuse_name(Options& options, std::string_view call, std::string_view wanted) {
  std::vector<std::string_view> names;
  for_each_option(options, [&](const char* owner, const char* name, const auto&, const char*) {
    if (owner == call) names.emplace_back(name);
  });
  if (names.empty()) throw InputError({fmt::format("'{}' has no options; read, learn and solve do", call)});
  if (const std::string_view owner = call_of(options, wanted); !owner.empty())
    throw InputError({fmt::format("'{}' is an option of {}, and not of {}", wanted, owner, call)});
  const std::string listed =
      fmt::format("; there are {}{}", fmt::join(names, ", "), call == "read" ? ", and the settings" : "");
  if (call == "read") {
    for (const task::Option& setting : task::options()) names.push_back(setting.name);
  }
  const std::string hint = base::did_you_mean(wanted, names);
  throw InputError({fmt::format("{} has no option '{}'{}", call, wanted, hint.empty() ? listed : hint)});
}

present::Json settings_json(const std::vector<Setting>& settings) {
  present::Json list = present::Json::array();
  for (const Setting& one : settings)
    list.push_back({{"name", one.name}, {"default_value", one.default_value}, {"help", one.help}});
  return list;
}

}  // namespace

void Options::set_for(std::string_view call, std::string_view name, std::string_view value) {
  if (call.empty() || call_of(*this, name) != call) refuse_name(*this, call, name);
  try {
    task::Settings trial;
    if (is_setting(name)) task::set(trial, name, value);
    if (name == "preset") task::apply_preset(trial, value);
  } catch (const base::InputError& error) {
    throw InputError({error.what()});
  }
  set(name, value);
}

void Options::set(std::string_view name, std::string_view value) {
  bool is_option = false;
  for_each_option(*this, [&]<class Value>(const char*, const char* own, Value& field, const char*) {
    if (own != name) return;
    Field<Value>::set(field, name, value);
    is_option = true;
  });
  if (!is_option) read.settings.emplace_back(name, value);
}

std::string options_json() {
  present::Json list = present::Json::array();
  Options options;
  for_each_option(options, [&]<class Value>(const char* call, const char* name, Value&, const char* help) {
    list.push_back({{"name", name}, {"call", call}, {"kind", Field<Value>::kind}, {"help", help}});
  });
  return present::Json{{"options", list},
                       {"settings", settings_json(known_settings())},
                       {"presets", settings_json(known_presets())}}
      .dump();
}

}  // namespace surmise::c
