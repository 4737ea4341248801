// Holds what several runs claim of one task against each other, and against the true scores of hypotheses.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "learn/property/brute_force.hpp"
#include "learn/property/searches.hpp"

namespace surmise::test {

class Claims {
 public:
  /// `rules` is the task's whole space. Both must outlive it.
  Claims(const task::Task& task, const std::vector<SpaceRule>& rules) : task_(task), rules_(rules) {}

  /// Fails the test if the run noticed a fault, left the space, or misjudged its own hypothesis.
  void add(const std::string& name, const Result& result);
  /// Adds a hypothesis of the space that no bound may pass. Returns its true score, if the oracle finds it.
  std::optional<Score> add_witness(const std::string& name, const evaluate::Hypothesis& hypothesis);

  /// Fails the test if any bound is above any score. Between two proofs, that makes their scores equal.
  void expect_consistent() const;

  Score best_score() const { return best_score_; }
  /// Whether the oracle found the true score of every hypothesis.
  bool all_judged() const;

 private:
  void expect_within_bias(const std::string& name, const evaluate::Hypothesis& hypothesis) const;

  const task::Task& task_;
  const std::vector<SpaceRule>& rules_;
  std::map<std::string, std::optional<Score>> true_scores_;  ///< by the text of the hypothesis
  Score best_score_ = no_score;
  std::string best_;
  Score best_bound_ = 0;
  std::string prover_;
};

}  // namespace surmise::test
