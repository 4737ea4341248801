// `preference_search` serves a task whose bias has nothing but weak constraints of the modes. No hypothesis
// then changes an answer set, so the examples fare as they do without one, and the orderings compare fixed
// answer sets. The search goes through the hypotheses by rising cost. Once those of one cost are done, every
// other hypothesis costs more, which is the lower bound.
//
// It needs fixed weights under which each rule costs something, and few enough answer sets to pair them all.
#pragma once

#include <functional>

#include "base/runtime.hpp"
#include "learn/conflict/referee.hpp"
#include "learn/control.hpp"

namespace surmise::learn::preference {

/// Runs until the referee is done, or returns at once if the task does not suit it. `on_work` hears of all
/// the work so far, after each turn. Throws Interrupted and conflict::Disagreement.
void search_preferences(const task::Task& task, conflict::Referee& referee,
                        const std::function<void(Work)>& on_work, const Control& control,
                        const base::Runtime& runtime);

}  // namespace surmise::learn::preference
