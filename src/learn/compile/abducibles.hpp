// Makes the learnable atoms abducible: rules are added that leave them open, so that the grounder shows what
// the task's programs make of them. The grounding must hold every learnable atom that a hypothesis can derive
// and that a rule of the task can read. An atom that no rule reads changes nothing else, and needs no
// grounding.
//
// Which atoms a hypothesis can derive follows from the head modes. With guards, a variable ranges over its
// type. Without guards, it gets its value from a body literal, so it ranges over what the slots of its type
// can hold, in the task's atoms and in the atoms that other learned rules can derive.
//
// `relevant_abducibles`: an atom in a rule's body is opened only where that body's positive literals of the
// bottom may hold. Those literals do not depend on the hypothesis, so elsewhere the rule never applies.
#pragma once

#include <set>
#include <vector>

#include "base/budget.hpp"
#include "learn/control.hpp"
#include "task/task.hpp"

namespace surmise::learn::compile {

struct Abducibles {
  /// `source(A)` may be chosen freely, and derives the learnable atom `A`. An atom without arguments is given
  /// by its index in `task::head_atoms` instead, since as a term it would be replaced by a `#const` of its
  /// name.
  syntax::Signature source;
  syntax::Program background;
  std::vector<syntax::Program> contexts;  ///< by context; empty if no context needs any

  std::set<syntax::Signature> learnable;
  std::set<syntax::Signature> defined;  ///< by the background or an example's context
  std::set<syntax::Signature> varying;  ///< defined by an example's context or the rules added to it
  /// False if an equation in a learned body can give an opened atom a value that nothing lists.
  bool complete = true;
};

/// The learnable atom that a `source` atom derives.
syntax::Symbol atom_of_source(const task::Task& task, syntax::Symbol source);

/// Whether a learned body may bind a variable to a term that no atom holds.
bool computes_values(const task::Task& task);

/// The predicates of `task::head_atoms`.
std::set<syntax::Signature> head_predicates(const task::Task& task);

/// Each context that an example has, once.
std::vector<task::ContextId> contexts_of_examples(const task::Task& task);

/// What reads learnable atoms beside the background and the contexts.
struct Readers {
  const syntax::Program* program = nullptr;
  std::set<syntax::Signature> predicates;  ///< all of whose atoms are read
};

/// `contexts` are those of the examples.
Abducibles make_abducibles(const task::Task& task, const std::vector<task::ContextId>& contexts,
                           const Control& control, const base::Budget& budget, const Readers& readers = {});

}  // namespace surmise::learn::compile
