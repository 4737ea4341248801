// The flags that people's scripts pass to ILASP and FastLAS.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

namespace surmise::cli {

/// Spells out the short flags that change the rule space, and drops those that only tune the other system,
/// each with a warning. `takes_value` says whether a word is an option after which the next word is no flag.
std::vector<std::string> translate_foreign_flags(std::span<const std::string> words,
                                                 const std::function<bool(const std::string&)>& takes_value,
                                                 std::vector<std::string>& warnings);

}  // namespace surmise::cli
