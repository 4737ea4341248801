// The best hypothesis so far and the best bound, which every search reports to.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "learn/conflict/referee.hpp"
#include "learn/driver/learn.hpp"

namespace surmise::learn::driver {

/// The one place where a hypothesis is checked by the plain evaluator, and where a status is decided.
class Incumbent final : public conflict::Referee {
 public:
  Incumbent(const task::Task& task, const Options& options, const base::Runtime& runtime);
  ~Incumbent() override;

  /// Judges the hypothesis on every example, and keeps and reports it if it is better: one that
  /// covers the hard examples by its score, a partial one by most examples covered, then fewest wrong
  /// atoms, then least cost. Returns its score if it covers the hard examples.
  std::optional<Score> offer(const Hypothesis& hypothesis);
  /// The same, for a search that learns from the failures. The hypothesis is within `Bias::max_cost`.
  evaluate::Assessment judge(const Hypothesis& hypothesis) override;
  /// Of a hypothesis that covers the hard examples.
  std::optional<Score> best_score() const override;

  Score lower_bound() const;
  /// No hypothesis of the whole space that covers the hard examples scores less than `bound`.
  void raise_lower_bound(Score bound) override;
  /// No hypothesis of the whole space covers the hard examples.
  void prove_unsatisfiable() override;

  void report_progress(Score cost_limit, std::uint64_t rules_tried) override;

  /// Whether the proof is complete, or `Options::first` is met.
  bool done() const override;
  Result result() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace surmise::learn::driver
