// Learning over a Prolog background: passes of rising size, of three kinds that take turns by counted work.
//
// An *exact* pass meets every program of its size that scores less than the best known one, so when it ends,
// no better program is that small. If it has never lacked room, there is no better program at all.
//
// `quick_passes` look ahead of the proof. They leave out the programs that loop on the smallest example, and
// rules that make one call twice or have two recursive literals. With penalties they look only at a sample
// of the examples, of which a part may be wrong. They claim nothing.
//
// `greedy_cover` finds hypotheses of many rules, which rising size would reach late. It adds the smallest
// program that proves one more positive example and no negative one, and repeats. It claims only this: where
// rules cannot call each other and no rule fits one hard positive example, there is no solution.
#pragma once

#include <functional>
#include <optional>

#include "base/runtime.hpp"
#include "evaluate/hypothesis.hpp"
#include "learn/control.hpp"

namespace surmise::learn::topdown {

/// Whom the search reports to.
struct Listener {
  /// Has a hypothesis checked. Returns its score if it covers the hard examples.
  std::function<std::optional<Score>(const evaluate::Hypothesis&)> offer;
  /// A lower bound, which is `infinity` if there is no solution, and the size that the search has reached.
  std::function<void(Score bound, Score size)> report;
  std::function<bool()> is_done;
};

/// For a task with a Prolog background. `best` is the best score so far. Runs until the listener is done, or
/// nothing more can be proved. Throws Interrupted and InputError.
void search(const task::Task& task, std::optional<Score> best, const Listener& listener,
            const Control& control, const base::Runtime& runtime);

}  // namespace surmise::learn::topdown
