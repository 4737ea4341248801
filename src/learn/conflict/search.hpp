// The conflict-driven search: the solver chooses among all rules of the space up to a rising cost limit. It
// grounds every rule, and so is slow, but it is complete for every task.
#pragma once

#include <cstdint>
#include <memory>

#include "base/runtime.hpp"
#include "learn/conflict/referee.hpp"
#include "learn/control.hpp"

namespace surmise::learn::conflict {

/// Raises its cost limit step by step, offering what it finds and raising the lower bound.
class ConflictSearch {
 public:
  ConflictSearch(const task::Task& task, Referee& referee, const Control& control,
                 const base::Runtime& runtime);
  ~ConflictSearch();

  /// Does one cost limit. Called until `Referee::done()`, it ends with a proof. Throws Interrupted
  /// and Disagreement.
  void step();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace surmise::learn::conflict
