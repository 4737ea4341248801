// What the examples ask of the points, and what follows from that for each point.
//
// The circuit is in negation normal form, so deriving a point can only make its `derived` gate true and its
// `underived` gate false. A point can therefore help only the goals above the first gate, and hurt only those
// above the second, which bounds what any rule can gain or lose.
//
// `forbidden_points`: a point is *forbidden* if making its `underived` gate false, with every other leaf
// taken as true, makes a hard goal false. A rule that derives it in every answer set is then part of no
// solution. The condition "in every answer set" matters: under an unstratified hypothesis, examples that
// share a world may each use another answer set, so a point that one forbids can serve another. See
// `Problem::has_contested_points`.
#pragma once

#include <limits>
#include <span>
#include <vector>

#include "base/budget.hpp"
#include "base/lists.hpp"
#include "learn/compile/circuit.hpp"
#include "learn/control.hpp"
#include "learn/score.hpp"
#include "task/task.hpp"

namespace surmise::learn::compile {

/// What deriving a point can do. One point may both help and hurt.
struct Effect {
  Score harm = 0;          ///< It adds at most this penalty; `infinity` if it may fail a hard goal.
  bool helps = false;      ///< It may make a goal true.
  bool forbidden = false;  ///< It fails a hard goal, whatever else is derived.
};

/// A row is met by deriving any one of its points. Meeting it has a value, however many are derived.
struct WeightedRow {
  std::vector<Point> points;
  Score value = 0;
};

struct Conditions {
  static constexpr Point nowhere = UINT32_MAX;

  Circuit circuit;
  std::size_t point_count = 0;
  std::vector<Goal> goals;

  // `analyse` fills in the rest.

  std::vector<Effect> effects;   ///< by point
  std::vector<Goal> open_goals;  ///< all goals but those that only rule out a forbidden point
  /// The covering rows: each hypothesis that covers the hard examples derives a point of every one.
  std::vector<std::vector<Point>> rows;
  /// For goals with a penalty: a row that must be met for the goal to hold, if there is one, with that
  /// penalty.
  std::vector<WeightedRow> soft_rows;
  /// For each goal that points can help: those points, with the goal's penalty or `infinity`.
  std::vector<WeightedRow> gains;
  bool soft = false;           ///< Some goal has a penalty.
  base::Lists<Gate> readers;   ///< by gate: the gates that have it as an input
  std::vector<Score> losses;   ///< by gate: what is paid when it is false
  std::vector<Gate> absences;  ///< by point: its `underived` gate, or `never` if no goal reads that

  /// Merges equal goals and fills in what follows from them.
  void analyse(const Control& control, const base::Budget& budget);

  /// Rewrites the goals with each point replaced. The replacement `nowhere` is never derived.
  void replace_points(std::span<const Point> replacements, const base::Budget& budget);
};

/// Adds up the penalties that are certain once some points are derived, whatever else is.
class Consequences {
 public:
  explicit Consequences(const Conditions& conditions);

  void derive(Point point);
  /// Returns `infinity` if a hard goal fails.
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
