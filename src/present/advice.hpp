// A diagnosis in words: what is wrong, and which flag or declaration to change.
#pragma once

#include <string>
#include <vector>

#include "surmise/surmise.hpp"

namespace surmise::present {

/// One line on each of the first examples that fail.
std::vector<std::string> findings(const Result& result);
/// What to try, the most promising first. Empty without a diagnosis.
std::vector<std::string> advice(const Result& result, Format format);

}  // namespace surmise::present
