// Rules that leave the learnable atoms open, so that the grounder shows what the task's programs make
// of them. Only atoms that some body reads are opened: the others need no grounding at all.
#pragma once

#include <set>
#include <vector>

#include "base/budget.hpp"
#include "task/task.hpp"

namespace surmise::learn::compile {

struct Abducibles {
  /// `source(A)` may be chosen freely, and derives the learnable atom `A`.
  syntax::Signature source;
  syntax::Program background;
  std::vector<syntax::Program> contexts;  ///< by context; empty if no context needs any

  std::set<syntax::Signature> learnable;
  std::set<syntax::Signature> defined;  ///< by the background or an example's context
  std::set<syntax::Signature> varying;  ///< defined by an example's context or its openings
  /// False if an equation in a learned body can give an opened atom a value that nothing lists.
  bool complete = true;
};

/// Whether a learned body may bind a variable to a term that no atom holds.
bool computes_values(const task::Task& task);

/// `contexts` are those of the examples.
Abducibles make_abducibles(const task::Task& task, const std::vector<task::ContextId>& contexts,
                           const base::Budget& budget);

}  // namespace surmise::learn::compile
