// A diagnosis in words: what is wrong, and which flag or declaration to change.
#pragma once

#include <string>
#include <vector>

#include "surmise/surmise.hpp"

namespace surmise::cli {

/// One line on each of the first examples that fail.
std::vector<std::string> findings(const Result& result);
/// What to try, the most promising first. Empty without a diagnosis.
std::vector<std::string> advice(const Result& result, Format format);
/// Both, for standard error, without the end of the last line. A result without a diagnosis has at most a
/// hint.
std::string diagnosis_text(const Result& result, Format format);

}  // namespace surmise::cli
