// The general path: the solver chooses among all rules of the space. Slow, but complete for any task.
#pragma once

#include <cstdint>
#include <memory>

#include "base/runtime.hpp"
#include "learn/conflict/referee.hpp"

namespace surmise::learn::conflict {

/// Raises its cost limit step by step, offering what it finds and raising the lower bound.
class ConflictSearch {
 public:
  ConflictSearch(const task::Task& task, Referee& referee, const base::Runtime& runtime);
  ~ConflictSearch();

  /// Does one cost limit. Called until `Incumbent::done()`, it ends with a proof. Throws Interrupted.
  void step();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace surmise::learn::conflict
