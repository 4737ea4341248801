// Chooses the best subset of rules that do not interact, so that together they derive the union of what each
// derives. The problem is reduced first, and then goes to set cover if its goals only ask for points, and to
// local search and MaxSAT otherwise.
#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <span>
#include <vector>

#include "base/runtime.hpp"
#include "learn/compile/circuit.hpp"
#include "learn/control.hpp"

namespace surmise::learn::select {

using compile::Circuit;
using compile::Gate;
using compile::GateKind;
using compile::Goal;
using compile::Point;

struct Candidate {
  std::int64_t cost = 0;           ///< not negative
  std::span<const Point> derives;  ///< in rising order
  bool counted = false;            ///< toward `SelectionProblem::max_counted`
};

struct SelectionProblem {
  static constexpr std::int64_t unbounded = std::numeric_limits<std::int64_t>::max();

  const Circuit* circuit = nullptr;
  std::size_t point_count = 0;
  std::span<const Goal> goals;
  std::vector<Candidate> candidates;
  std::vector<std::size_t> hint;      ///< candidates that did well together before, in rising order
  std::int64_t below = unbounded;     ///< only selections that score less are of interest
  std::int64_t max_cost = unbounded;  ///< of the candidates together, inclusive
  std::int64_t max_counted = unbounded;
  /// Roughly the steps (a conflict, a search node) after which to settle for the best so far.
  /// Unlike a deadline it gives the same result on every run.
  std::int64_t effort = unbounded;
};

struct Selection {
  std::vector<std::size_t> chosen;  ///< in rising order
  std::int64_t score = 0;           ///< costs plus penalties
};

struct SelectionOutcome {
  std::optional<Selection> best;
  bool proved = false;  ///< nothing scores less than `best`, or without one, less than `below`
};

/// The selection of least score. The same problem gives the same selection for any number of
/// threads. `on_better`, if set, hears of selections on the way, so that they outlive an Interrupted.
SelectionOutcome best_selection(const SelectionProblem& problem, const Control& control,
                                const base::Runtime& runtime,
                                const std::function<void(const Selection&)>& on_better = {});

}  // namespace surmise::learn::select
