// The general path: the solver chooses among all rules of the space. Slow, but complete for any task.
#pragma once

#include <cstdint>
#include <memory>

#include "learn/incumbent.hpp"

namespace surmise::learn {

/// Raises its cost limit step by step, offering what it finds and raising the lower bound.
class GeneralSearch {
 public:
  GeneralSearch(const task::Task& task, Incumbent& incumbent, const base::Runtime& runtime);
  ~GeneralSearch();

  /// Does one cost limit. Called until `Incumbent::done()`, it ends with a proof. Throws Interrupted.
  void step();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

/// The algorithm of the Inspire paper: each example in turn is learned from alone.
void learn_from_single_examples(const task::Task& task, Incumbent& incumbent, const base::Runtime& runtime);

}  // namespace surmise::learn
