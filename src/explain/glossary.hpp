// The predicates of a task: which are defined, which depend on which, and what a wrong name was meant to be.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "base/budget.hpp"
#include "task/task.hpp"

namespace surmise::explain {

/// The task must outlive it.
class Glossary {
 public:
  Glossary(const task::Task& task, const base::Budget& budget);

  /// By the background or a context.
  bool is_given(syntax::Signature predicate) const { return given_.contains(predicate); }
  bool is_defined(syntax::Signature predicate) const {
    return is_given(predicate) || learnable_.contains(predicate);
  }
  /// To end a message about a predicate that is not defined: its other arity, the nearest name, or nothing.
  std::string hint(syntax::Signature undefined) const;
  /// As `name/arity`, in order: the given predicates that are no type, no mode and not observed.
  std::vector<std::string> left_out() const;

 private:
  const task::Task& task_;
  std::set<syntax::Signature> given_;
  std::set<syntax::Signature> learnable_;
};

/// Those that some example has an atom of, or closes.
std::set<syntax::Signature> observed_predicates(const task::Task& task);

struct Dependencies {
  /// The predicates that can change whether an example is covered, and perhaps a few more.
  std::set<syntax::Signature> relevant;
  /// Whether a context can have several answer sets, other than by invented predicates.
  bool has_choices = false;
};

/// Over the background, the contexts and all rules that the bias allows.
Dependencies find_dependencies(const task::Task& task, const base::Budget& budget);

}  // namespace surmise::explain
