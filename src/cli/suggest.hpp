// Guesses at what a mistyped word of the command line was meant to be.
#pragma once

#include <string>
#include <vector>

namespace surmise::cli {

/// `; did you mean 'NAME'?` for the name most like `word`, or nothing if none is close.
std::string suggest(const std::string& word, const std::vector<std::string>& names);

}  // namespace surmise::cli
