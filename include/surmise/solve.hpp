// The answer sets of an ASP program.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "surmise/job.hpp"

namespace surmise {

struct AnswerSet {
  std::vector<std::string> atoms;   ///< those that the program shows
  std::vector<std::int64_t> costs;  ///< one for each priority, the highest first
};

struct SolveOptions {
  /// How many answer sets to find; 0 for all. If absent: one, or if the program has costs, ever
  /// better ones until the best.
  std::optional<std::uint64_t> models;
  std::vector<std::pair<std::string, std::string>> constants;  ///< names and terms that override `#const`
  /// May run on any thread, but never on two at once.
  std::function<void(const AnswerSet&)> on_answer;
};

struct SolveResult {
  std::uint64_t models = 0;
  bool exhausted = false;           ///< there is no other answer set, or with costs, no better one
  std::vector<std::int64_t> costs;  ///< of the last answer set
  std::optional<Limit> limit;       ///< the one that ended the work, if any
};

/// The inputs are read as one. Throws InputError; a limit is a result.
SURMISE_API SolveResult solve_program(const std::vector<Input>& inputs, const SolveOptions& options = {},
                                      const Job& job = {});

}  // namespace surmise
