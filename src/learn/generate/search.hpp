// The searches for tasks with small contexts, in which all answer sets of a hypothesis can be listed in
// microseconds. They earn their work from the conflict-driven search: much while they do better than that
// one, and else little.
#pragma once

#include <memory>

#include "base/runtime.hpp"
#include "learn/conflict/referee.hpp"
#include "learn/control.hpp"

namespace surmise::learn::generate {

class SmallSearches {
 public:
  /// Whether the task is of a kind that they can serve, if `conflict::can_be_priced` holds too.
  static bool suit(const task::Task& task, const Control& control);

  /// All that it is given must outlive it.
  SmallSearches(const task::Task& task, conflict::Referee& referee, const Control& control,
                const base::Runtime& runtime);
  ~SmallSearches();

  /// After the conflict-driven search has done `others` more work, with `lower_bound` as the best bound so
  /// far. Returns the work done. Throws Interrupted and conflict::Disagreement.
  Work take_turn(Work others, Score lower_bound);

 private:
  struct State;

  const task::Task& task_;
  conflict::Referee& referee_;
  const Control& control_;
  base::Warnings unheard_;
  base::Runtime runtime_;
  std::unique_ptr<State> state_;
  bool has_ended_ = false;
};

}  // namespace surmise::learn::generate
