// The one table that names the settings, for the command line, the API and the manual.
// Faults are thrown as InputError, without a place.
#pragma once

#include <span>
#include <string_view>
#include <variant>

#include "task/settings.hpp"

namespace surmise::task {

struct Option {
  std::string_view name;
  std::variant<int Settings::*, double Settings::*> field;
  int least;
  int most;
  std::string_view help;

  /// Of `Settings{}`, the default.
  double value(const Settings& settings) const;
};

struct Preset {
  std::string_view name;
  std::string_view changes;  ///< `NAME=VALUE`, separated by spaces
};

std::span<const Option> options();
std::span<const Preset> presets();

void set(Settings& settings, std::string_view name, std::string_view value);
/// From `NAME=VALUE`.
void set(Settings& settings, std::string_view assignment);
void apply_preset(Settings& settings, std::string_view name);

/// Refuses settings that contradict each other, which `set` cannot tell while more may follow.
void check(const Settings& settings);

}  // namespace surmise::task
