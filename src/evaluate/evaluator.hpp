// What a hypothesis means on a task's examples and tests, by the grounder and the solver, or by the Prolog
// engine if the background is Prolog. This is the final check of every search. Its one reduction is that of
// magic_sets.hpp.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <vector>

#include "base/runtime.hpp"
#include "evaluate/hypothesis.hpp"
#include "ground/overflow.hpp"

namespace surmise::evaluate {

/// How one example fares.
struct Outcome {
  bool failed = false;
  bool has_answer_set = true;
  Score penalty = 0;  ///< the example's own if it fails, else that of its wrong atoms
  /// The wrong atoms of a positive example, in the answer set that comes closest to it. Without an
  /// answer set, no atom holds. Observed atoms are in the example's order; unlisted atoms follow in term
  /// order.
  std::vector<syntax::Symbol> missing;
  std::vector<syntax::Symbol> extra;
  // Under a Prolog background.
  bool is_past_limit = false;
  bool needs_guards = false;  ///< An error has failed a call, where plain Prolog would give up the example.

  bool covered() const { return !failed && missing.empty() && extra.empty(); }
};

/// Each observed atom of a positive example is one case, and so is each unlisted one that holds. A negative
/// example, one that observes nothing, and an ordering are each one case as a whole. A ratio is absent where
/// it would divide by zero.
struct Confusion {
  std::size_t true_positives = 0;
  std::size_t false_positives = 0;
  std::size_t true_negatives = 0;
  std::size_t false_negatives = 0;
  /// Some example forbids all unlisted atoms, so true negatives have no number, and accuracy no meaning.
  bool open_ended = false;

  std::optional<double> accuracy() const;
  std::optional<double> precision() const;
  std::optional<double> recall() const;
  std::optional<double> f1() const;
};

struct Evaluation {
  Assessment assessment;
  std::vector<Outcome> outcomes;  ///< one for each example
  Confusion confusion;
};

/// The rules as one program. Throws InputError.
syntax::Program parse_hypothesis(const task::Task& task, const Hypothesis& hypothesis,
                                 const base::Budget& budget);

/// Overflow is an error in the task's own programs. With any rule added it wraps, since a rule that is
/// merely tried must not turn the task into an error, and must mean the same wherever it is grounded.
inline ground::Overflow overflow_under(const syntax::Program& hypothesis) {
  return hypothesis.facts.empty() && hypothesis.rules.empty() ? ground::Overflow::error
                                                              : ground::Overflow::wrap;
}

/// Keeps what it has prepared of the background from one hypothesis to the next. The task and the
/// runtime's parts must outlive it. For one thread at a time; each call throws InputError and Interrupted.
class Evaluator {
 public:
  Evaluator(const task::Task& task, const base::Runtime& runtime);
  ~Evaluator();

  Assessment assess(const syntax::Program& hypothesis);
  /// The same, with the detail of each example.
  Evaluation evaluate(const syntax::Program& hypothesis);
  /// Whether each of the task's tests is valid.
  std::vector<bool> predict(const syntax::Program& hypothesis);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace surmise::evaluate
