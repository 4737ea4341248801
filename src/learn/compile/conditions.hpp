// What the examples ask of the points, and what follows from that for each point.
#pragma once

#include <limits>
#include <span>
#include <vector>

#include "base/budget.hpp"
#include "learn/compile/circuit.hpp"
#include "learn/score.hpp"
#include "task/task.hpp"

namespace surmise::learn::compile {

/// What deriving a point can do. One point may both help and hurt.
struct Effect {
  Score harm = 0;  ///< at most this much more penalty; `endless` if a hard goal is at stake
  bool helps = false;
  bool forbidden = false;  ///< fails a hard goal, whatever else is derived
};

/// Points that serve one purpose, and what that purpose is worth.
struct WeightedRow {
  std::vector<Point> points;
  Score worth = 0;
};

struct Conditions {
  Circuit circuit;
  std::size_t point_count = 0;
  std::vector<Goal> goals;

  // From `analyse`.
  std::vector<Effect> effects;   ///< by point
  std::vector<Goal> open_goals;  ///< the goals, but for those that only forbid a fatal point
  /// Each hypothesis that covers the hard examples derives a point of every need.
  std::vector<std::vector<Point>> needs;
  /// For each goal that a point can help, those points and the goal's penalty, or `endless`.
  std::vector<WeightedRow> gains;
  bool soft = false;  ///< some goal has a penalty
  // By gate: the gates that read it, and what it costs when false. By point: its `underived` gate.
  std::vector<std::uint32_t> reader_starts;
  std::vector<Gate> readers;
  std::vector<Score> losses;
  std::vector<Gate> absences;

  /// Merges equal goals and fills in what follows from them.
  void analyse(const base::Budget& budget);
  /// Rewrites the goals with each point replaced; `nowhere` for one that is never derived.
  void replace_points(std::span<const Point> replacements, const base::Budget& budget);
  static constexpr Point nowhere = UINT32_MAX;
};

/// The penalty that is certain once some points are derived, whatever else is.
class Consequences {
 public:
  explicit Consequences(const Conditions& conditions);

  void derive(Point point);
  /// `endless` if a hard goal fails.
  Score loss() const { return loss_; }
  void reset();

 private:
  const Conditions& conditions_;
  std::vector<std::uint32_t> false_inputs_;  ///< by gate
  std::vector<Gate> touched_;
  std::vector<Gate> falling_;
  Score loss_ = 0;
};

}  // namespace surmise::learn::compile
