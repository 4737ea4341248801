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
  std::vector<std::string> atoms{};   ///< those that the program shows
  std::vector<std::int64_t> costs{};  ///< one for each priority, the highest first
  bool optimal = false;               ///< it comes after the proof that nothing costs less
  /// Set if `atoms` are the consequences so far: the number of atoms that may yet join or leave them.
  std::optional<std::uint64_t> undecided = std::nullopt;
};

/// What becomes of a program's costs.
enum class CostMode {
  optimize,     ///< ever better answer sets until the best
  all_optimal,  ///< the same, and then every answer set of the best cost, which alone count towards `models`
  enumerate,    ///< answer sets of any cost, with their costs
  ignore,       ///< the same without their costs
};

/// With consequences, each answer is a closer estimate, and the last is exact if the search is exhausted.
/// Where costs are optimised, they are those of the optimal answer sets.
enum class Consequences {
  none,
  brave,     ///< the shown atoms that are in some answer set
  cautious,  ///< those that are in all
};

struct SolveOptions {
  /// How many answer sets to find; 0 for all. If absent: one, or all where costs are optimised or
  /// consequences are asked for.
  std::optional<std::uint64_t> models{};
  std::vector<std::pair<std::string, std::string>> constants{};  ///< names and terms that override `#const`
  /// May run on any thread, but never on two at once.
  std::function<void(const AnswerSet&)> on_answer{};
  CostMode cost_mode = CostMode::optimize;
  Consequences consequences = Consequences::none;
  /// Of the answer sets that agree on the atoms of `#project`, or without any on those shown, list one.
  bool project = false;
};

struct SolveResult {
  std::uint64_t models = 0;
  bool exhausted = false;             ///< there is no other answer set, or with costs, no better one
  std::vector<std::int64_t> costs{};  ///< of the last answer set
  std::optional<Limit> limit{};       ///< the one that ended the work, if any
  bool optimum_proved = false;        ///< no answer set costs less than `costs`
  std::uint64_t optimal_models = 0;   ///< how many of the last answers are marked as optimal
};

/// The inputs are read as one. Throws InputError; a limit is a result.
SURMISE_API SolveResult solve_program(const std::vector<Input>& inputs, const SolveOptions& options = {},
                                      const Job& job = {});

/// Visits the statements of a program without variables that has the same answer sets, costs and output as
/// the inputs. Of the options, it takes the constants. Throws InputError and LimitError.
SURMISE_API void ground_program(const std::vector<Input>& inputs,
                                const std::function<void(const std::string&)>& visit,
                                const SolveOptions& options = {}, const Job& job = {});

}  // namespace surmise
