// Results as JSON, each on one line without its end. The names of the fields are promised to users.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "surmise/surmise.hpp"

namespace surmise::cli {

std::string to_json(const std::string& text);
std::string to_json(const Rule& rule);
std::string to_json(const AnswerSet& answer);
/// `task` is absent if a limit came before it was read.
std::string to_json(const Result& result, const std::optional<Task>& task, bool with_statistics = false);
std::string to_json(const Evaluation& evaluation, const std::vector<Prediction>& predictions, Format format);
/// Without places, for the report, which is read away from the files.
std::string to_json(const Reason& reason);
std::string to_json(const std::vector<Reason>& reasons);
std::string to_json(const RuleExplanation& explanation);

}  // namespace surmise::cli
