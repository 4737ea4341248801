// The best hypothesis so far and the best bound, which every search reports to.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "learn/learn.hpp"

namespace surmise::learn {

/// The one place where a hypothesis is checked by the plain evaluator, and where a status is decided.
class Incumbent {
 public:
  Incumbent(const task::Task& task, const Options& options, const base::Runtime& runtime);
  ~Incumbent();

  /// Judges the hypothesis on every example, and keeps and reports it if it is better: one that
  /// covers the hard examples by its score, a partial one by most examples covered, then fewest wrong
  /// atoms, then least cost. Returns its score if it covers the hard examples.
  std::optional<Score> offer(const Hypothesis& hypothesis);
  /// The same, for a search that learns from the failures. The hypothesis is within `Bias::max_cost`.
  Assessment judge(const Hypothesis& hypothesis);
  /// Of a hypothesis that covers the hard examples.
  std::optional<Score> best_score() const;

  Score lower_bound() const;
  /// No hypothesis of the whole space that covers the hard examples scores less than `bound`.
  void raise_lower_bound(Score bound);
  /// No hypothesis of the whole space covers the hard examples.
  void prove_unsatisfiable();

  void report_progress(Score cost_limit, std::uint64_t rules_tried);

  /// Whether the proof is complete, or `Options::first` is met.
  bool done() const;
  Result result() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace surmise::learn
