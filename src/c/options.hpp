// Options that are set by name, for C, Python and JavaScript alike.
#pragma once

#include <string>
#include <string_view>

#include "surmise/solve.hpp"
#include "surmise/task.hpp"

namespace surmise::c {

struct Options {
  /// Throws InputError if the call has no such option, or the option no such value.
  void set_for(std::string_view call, std::string_view name, std::string_view value);
  /// The same for any call, but an unknown name is kept as a setting, for reading to check.
  void set(std::string_view name, std::string_view value);

  ReadOptions read;
  LearnOptions learn;
  SolveOptions solve;
  bool statistics = false;
};

/// Every option, setting and preset.
std::string options_json();

}  // namespace surmise::c
