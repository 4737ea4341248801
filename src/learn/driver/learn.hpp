// Learning: from a task to its best hypothesis.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "base/runtime.hpp"
#include "evaluate/hypothesis.hpp"
#include "learn/control.hpp"

namespace surmise::learn::driver {

using evaluate::Hypothesis;

enum class Strategy { joint, single_example };
enum class Status { optimal, feasible, unsatisfiable, unknown };

struct Result {
  Status status = Status::unknown;
  Hypothesis hypothesis;
  /// The evaluator's. It is absent if a limit came before even the empty hypothesis was judged.
  std::optional<evaluate::Assessment> assessment;
  Score lower_bound = 0;                 ///< on the score of any hypothesis that covers the hard examples
  std::optional<base::Limit> limit;      ///< the one that ended the search, if any
  int faults = 0;                        ///< how often a false claim had to be withdrawn
  Statistics statistics;                 ///< filled in only in the final result
  std::optional<base::Warning> runaway;  ///< of the rule whose grounding met the limit, if it may be endless
  /// Further hypotheses of the same score, if `Options::optima` asks for them and the score is optimal.
  std::vector<Hypothesis> other_optima{};
  bool has_all_optima = false;
  bool stopped_early = false;  ///< by `Options::stop_early`
};

struct Progress {
  Score cost_limit = 0;
  std::uint64_t rules_tried = 0;
  std::optional<Score> best_score;
  Score lower_bound = 0;
  std::optional<Phase> phase;
};

/// The callbacks are never called by two threads at once.
struct Options {
  Strategy strategy = Strategy::joint;
  /// Stop at the first hypothesis that covers every example, or at the first good one that covers the hard
  /// ones.
  bool first = false;
  bool prove = false;       ///< go on to a proof even where `Task::is_data` would end the search
  bool stop_early = false;  ///< once the proof is out of reach, unless `prove` is set; see patience.hpp
  std::function<void(const Result&)> on_better;      ///< each better hypothesis, partial ones included
  std::function<void(const Progress&)> on_progress;  ///< after each step, and at each change of phase

  std::size_t optima = 1;                ///< how many optimal hypotheses to list at most; 0 for all
  std::optional<Score> give_up_above{};  ///< Only hypotheses of at most this score are of interest.
  /// If set, the result for the same task with fewer hard examples, whose hypothesis and bound are a start.
  const Result* known = nullptr;

  // The rest is for tests.
  Switches switches;
  Tuning tuning;
  /// A build with assertions stops at a false claim, unless this is set. Any other build withdraws it and
  /// goes on.
  bool survives_faults = false;
};

/// Running out of budget or of memory is a result, not an exception. Throws InputError if the task's programs
/// cannot be grounded.
Result learn(const task::Task& task, const Options& options, const base::Runtime& runtime);

}  // namespace surmise::learn::driver
