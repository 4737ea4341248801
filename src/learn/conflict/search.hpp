// The conflict-driven search, which is complete for every task. It serves those that column generation cannot
// compile, above all where a choice or a loop lies above what is learned.
//
// It works in stages, each with a higher limit on the cost of a rule. A stage finds the best hypothesis among
// its candidates, and bounds the score of all others. The lesser of the two bounds every hypothesis.
#pragma once

#include <memory>

#include "base/runtime.hpp"
#include "learn/conflict/referee.hpp"
#include "learn/control.hpp"

namespace surmise::learn::conflict {

class ConflictSearch {
 public:
  ConflictSearch(const task::Task& task, Referee& referee, const Control& control,
                 const base::Runtime& runtime);
  ~ConflictSearch();

  /// Does one round, offering what it finds and raising the lower bound. Called until `Referee::done()`, it
  /// ends with a proof. Throws Interrupted and Disagreement.
  void step();
  Work work() const;
  /// The least score among the candidates so far, as far as it is proved. It bounds no hypothesis of dearer
  /// rules.
  Score progress() const;
  /// Whether it takes the rules of the modes from pricing. If not, it grounds them all.
  bool prices_rules();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace surmise::learn::conflict
