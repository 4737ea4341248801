// The table of options and presets, and the reading of their values.
#include "task/options.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <string>
#include <type_traits>
#include <vector>

#include "base/diagnostics.hpp"
#include "base/spelling.hpp"

namespace surmise::task {
namespace {

constexpr int dearest = 1'000'000;
constexpr int most_literals = 32;
constexpr int most_invented = 16;

constexpr auto option_table = std::to_array<Option>({
    {"maxvars", &Settings::maxvars, 1, most_variables, "the most variables in a rule"},
    {"maxliterals", &Settings::maxliterals, 1, most_literals, "the most literals in a body"},
    {"maxuseppred", &Settings::maxuseppred, 0, most_literals,
     "the most positive uses of a predicate in a body"},
    {"maxusenpred", &Settings::maxusenpred, 0, most_literals,
     "the most negative uses of a predicate in a body"},
    {"maxinventpred", &Settings::maxinventpred, 0, most_invented, "the most invented predicates"},
    {"inv_minarity", &Settings::inv_minarity, 1, most_slots, "the least arity of an invented predicate"},
    {"inv_maxarity", &Settings::inv_maxarity, 1, most_slots, "the greatest arity of an invented predicate"},
    {"free_vars", &Settings::free_vars, 0, most_variables, "the variables that cost_vars spares"},
    {"cost_vars", &Settings::cost_vars, 0, dearest, "for each variable beyond free_vars"},
    {"cost_type_usedmorethantwice", &Settings::cost_type_usedmorethantwice, 0, dearest,
     "for each variable beyond the second of its type"},
    {"cost_posbodyliteral", &Settings::cost_posbodyliteral, 0, dearest, "for each positive literal"},
    {"cost_negbodyliteral", &Settings::cost_negbodyliteral, 0, dearest, "for each negative literal"},
    {"cost_pred_multi", &Settings::cost_pred_multi, 0, dearest,
     "for each repeat of a body predicate, in its more frequent sign"},
    {"cost_varonlyhead", &Settings::cost_varonlyhead, 0, dearest,
     "for each variable that is in no body literal"},
    {"cost_varonlyoncebody", &Settings::cost_varonlyoncebody, 0, dearest,
     "for each variable that is in one body literal and not in the head"},
    {"cost_var_boundmorethantwice", &Settings::cost_var_boundmorethantwice, 0, dearest,
     "for each position that a variable fills beyond its second"},
    {"cost_reflexive", &Settings::cost_reflexive, 0, dearest,
     "for each binary body literal with the same variable twice"},
    {"cost_inv", &Settings::cost_inv, 0, dearest, "once, if the rule has an invented predicate"},
    {"cost_inv_pred", &Settings::cost_inv_pred, 0, dearest, "for each invented predicate in the rule"},
    {"cost_inv_headbody", &Settings::cost_inv_headbody, 0, dearest,
     "once, if the invented head predicate is in the body too"},
    {"cost_inv_bodymulti", &Settings::cost_inv_bodymulti, 0, dearest,
     "for each pair of uses of an invented body predicate, in its more frequent sign"},
    {"cost_inv_headbodyorder", &Settings::cost_inv_headbodyorder, 0, dearest,
     "under an invented head, for each invented body predicate of no greater index"},
    {"climit_min", &Settings::climit_min, 1, dearest, "the first cost limit of the single-example strategy"},
    {"climit_max", &Settings::climit_max, 1, dearest, "the last cost limit of the single-example strategy"},
    {"step_time_limit", &Settings::step_time_limit, 0, 1'000'000,
     "the seconds for each optimisation of the single-example strategy; 0 means no limit"},
    {"step_limit", &Settings::step_limit, 1, 1'000'000,
     "under a Prolog background, the calls and answers of learned predicates that a small example may take"},
});

constexpr auto preset_table = std::to_array<Preset>({
    {"more-negation", "cost_negbodyliteral=1"},
    {"less-negation", "cost_negbodyliteral=3"},
    {"more-invention", "cost_inv=0"},
    {"less-invention", "cost_inv=4"},
    {"least-invention", "cost_inv=6"},
    {"less-both", "cost_negbodyliteral=3 cost_inv=4"},
});

[[noreturn]] void refuse(const std::string& message) {
  throw base::InputError({}, message);
}

template <class Entry>
const Entry& find_entry(std::span<const Entry> table, std::string_view name, std::string_view kind) {
  std::vector<std::string_view> names;
  std::string all;
  for (const Entry& entry : table) {
    if (entry.name == name) return entry;
    names.push_back(entry.name);
    all += (all.empty() ? "; there are " : ", ") + std::string(entry.name);
  }
  const std::string hint = base::did_you_mean(name, names);
  refuse(fmt::format("unknown {} '{}'{}", kind, name, hint.empty() ? all : hint));
}

template <class Number>
void assign(const Option& option, std::string_view text, Number& field) {
  Number number{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  const bool in_range = number >= option.least && number <= option.most;
  if (error != std::errc{} || end != text.data() + text.size() || !in_range) {
    refuse(fmt::format("{} takes a {}number from {} to {}, not '{}'", option.name,
                       std::is_integral_v<Number> ? "whole " : "", option.least, option.most, text));
  }
  field = number;
}

}  // namespace

double Option::value(const Settings& settings) const {
  return std::visit([&](auto member) -> double { return settings.*member; }, field);
}

std::span<const Option> options() {
  return option_table;
}

std::span<const Preset> presets() {
  return preset_table;
}

void set(Settings& settings, std::string_view name, std::string_view value) {
  const Option& option = find_entry(options(), name, "setting");
  std::visit([&](auto member) { assign(option, value, settings.*member); }, option.field);
}

void set(Settings& settings, std::string_view assignment) {
  const std::size_t equals = assignment.find('=');
  if (equals == std::string_view::npos) refuse(fmt::format("expected NAME=VALUE, not '{}'", assignment));
  set(settings, assignment.substr(0, equals), assignment.substr(equals + 1));
}

void apply_preset(Settings& settings, std::string_view name) {
  for (std::string_view rest = find_entry(presets(), name, "preset").changes; !rest.empty();) {
    const std::string_view change = rest.substr(0, rest.find(' '));
    set(settings, change);
    rest.remove_prefix(std::min(change.size() + 1, rest.size()));
  }
}

void check(const Settings& settings) {
  if (settings.inv_minarity > settings.inv_maxarity) {
    refuse(fmt::format("inv_minarity ({}) is above inv_maxarity ({})", settings.inv_minarity,
                       settings.inv_maxarity));
  }
  if (settings.climit_min > settings.climit_max) {
    refuse(fmt::format("climit_min ({}) is above climit_max ({})", settings.climit_min, settings.climit_max));
  }
}

}  // namespace surmise::task
