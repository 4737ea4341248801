// One answer set of an example or a test under a hypothesis: what an explanation speaks of.
#pragma once

#include <optional>
#include <vector>

#include "base/runtime.hpp"
#include "evaluate/evaluator.hpp"

namespace surmise::explain {

struct Situation {
  std::vector<const syntax::Program*> programs;  ///< the background, the context and the hypothesis
  ground::Overflow overflow = ground::Overflow::error;
  /// If they have none, `atoms` is an answer set without their constraints, or absent if that is no help.
  bool has_answer_set = true;
  std::optional<std::vector<syntax::Symbol>> atoms;
  bool has_choices = false;   ///< the grounder alone does not settle it, so there may be other answer sets
  evaluate::Outcome outcome;  ///< of an example
  bool valid = false;         ///< of a test
};

/// In the answer set that comes closest to the example. The task and the hypothesis must outlive it.
Situation situation_of(const task::Task& task, const task::Example& example,
                       const syntax::Program& hypothesis, const base::Runtime& runtime);
/// In an answer set that makes the test valid, if there is one.
Situation situation_of(const task::Task& task, const task::Test& test, const syntax::Program& hypothesis,
                       const base::Runtime& runtime);

}  // namespace surmise::explain
