// Runs the learner in the ways that the properties compare. Every run is limited by a count of budget checks
// and not by the clock, so a test takes the same course on a slow machine as on a fast one.
#pragma once

#include <limits>
#include <optional>
#include <string>

#include "learn/driver/learn.hpp"
#include "support/dice.hpp"

namespace surmise::test {

using learn::driver::Result;
using learn::driver::Status;
using task::Score;

/// The score of a task that has no solution.
constexpr Score no_score = std::numeric_limits<Score>::max();

struct Setting {
  learn::Switches switches;
  learn::Tuning tuning;
  int threads = 1;
  bool first = false;
  bool stop_early = false;
  std::size_t optima = 1;
  /// One check in 256 steps makes a thousand checks take very roughly ten milliseconds.
  base::CheckLimit limit{.passes = 20'000, .tick_period = 256};

  /// Names the techniques that are off.
  std::string to_string() const;
};

Setting without(learn::Technique technique, Setting setting = {});
/// The proofs have to find the answer themselves, so no heuristic can hide a false one.
Setting without_heuristics(const Setting& setting = {});
/// The conflict-driven search alone, with none of its own shortcuts.
Setting plainest();
/// Column generation goes on for as long as it can prove anything.
Setting without_hand_over();
/// Random techniques are off, and thresholds are lowered so that tiny tasks take the paths of large ones.
Setting random_setting(Dice& dice);

/// A false claim that the learner notices is counted in the result, and does not stop the test program.
Result learn_with(const task::Task& task, const Setting& setting);

bool is_proved(const Result& result);
/// The score of the result's hypothesis, or `no_score` if it does not cover the hard examples.
Score score_of(const Result& result);
/// The result's lower bound, or `no_score` if it claims that there is no solution.
Score bound_of(const Result& result);

std::string text_of(const evaluate::Hypothesis& hypothesis);

}  // namespace surmise::test
