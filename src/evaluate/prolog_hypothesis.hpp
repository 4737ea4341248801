// A hypothesis consulted on top of a Prolog background, and run by the plain engine.
//
// An error such as a type error fails the call of the background predicate that a learned rule has made.
// Prolog gets the same effect from `catch/3`, so each clause also has a *guarded* form, which is run only
// where the plain one raises an error.
#pragma once

#include <span>
#include <string>

#include "base/runtime.hpp"
#include "evaluate/evaluator.hpp"
#include "task/prolog_background.hpp"

namespace surmise::evaluate {

class PrologHypothesis {
 public:
  /// The task must have a Prolog background, and outlive this. Throws InputError if the text is malformed.
  PrologHypothesis(const task::Task& task, const syntax::Program& hypothesis, const base::Budget& budget);

  struct Proved {
    prolog::Outcome outcome;  ///< of the guarded clauses, if the plain ones raise an error
    prolog::Outcome error;    ///< of the plain clauses, if they do
  };
  /// Throws InputError if the goal reaches a predicate that nothing defines.
  Proved prove(prolog::Machine& machine, syntax::Symbol goal) const;

  const prolog::Program& program() const { return program_; }
  const prolog::Database& guarded() const { return guarded_; }
  /// The text of a goal of a clause, in its guarded form.
  std::string guard(prolog::TermView goal, std::span<const std::string> variable_names) const;
  /// Reads one term, which need not end with a full stop. Throws InputError.
  prolog::Term read(const std::string& text, const base::Budget& budget) const;

 private:
  void add_guarded(const prolog::Rule& rule, const base::Budget& budget);

  const task::Task& task_;
  prolog::Program program_;
  prolog::Database plain_;
  prolog::Database guarded_;
};

/// For a task with a Prolog background. The text is Prolog, unless only ASP can read it and all the atoms of
/// the background are known.
syntax::Program read_prolog_hypothesis(const task::Task& task, base::SourceId source,
                                       const base::Budget& budget);

/// Whether the Prolog engine judges the hypothesis, and not the grounder and the solver.
bool is_run_by_prolog(const task::Task& task, const syntax::Program& hypothesis);

/// One outcome for each example. Warns of the first error, and of the first example that gets no answer.
std::vector<Outcome> prove_examples(const task::Task& task, const syntax::Program& hypothesis,
                                    const base::Runtime& runtime);

}  // namespace surmise::evaluate
