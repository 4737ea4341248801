// Results as people read them.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "surmise/surmise.hpp"

namespace surmise::cli {

/// "1 rule", "2 rules".
std::string counted(std::uint64_t count, std::string_view noun);
/// "a, b and 7 more": up to `most` of the first `items` of `total`.
std::string abridged(const std::vector<std::string>& items, std::size_t most, std::size_t total);
/// What happened, and the flag that changes it.
std::string describe(Limit limit);

/// `RULE % cost N`, and the end of the line.
std::string to_text(const Rule& rule);
/// A program that ASP and Prolog systems load, with the figures in comments. `format` is absent if a
/// limit came before the task was read.
std::string to_text(const Result& result, std::optional<Format> format);
/// `VALID(ID)` or `INVALID(ID)`, one to a line.
std::string to_text(const std::vector<Prediction>& predictions);
std::string to_text(const Evaluation& evaluation);
/// As comments, leaving out the phases that did not run and the techniques that did not act.
std::string to_text(const Statistics& statistics);
/// One line on a hypothesis that a search has just found.
std::string summary(const Result& result);

}  // namespace surmise::cli
