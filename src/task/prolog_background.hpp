// A background that means what it does in Prolog, so that examples are proved top-down.
#pragma once

#include <cstdint>
#include <set>
#include <string>

#include "prolog/database.hpp"
#include "prolog/machine.hpp"
#include "prolog/program.hpp"
#include "task/task.hpp"

namespace surmise::task {

/// `Task::background` then holds the part of the program that is a finite set of atoms, and no more. No
/// clause that the bias can reach calls a head predicate.
struct PrologBackground {
  /// Whether the predicate has a clause, or is built in.
  bool can_hold(syntax::Signature predicate) const;

  prolog::Program program;
  prolog::Database database;
  /// The predicates of the bias and the examples that `Task::background` lacks, so that only a call tells
  /// their answers.
  std::set<syntax::Signature> computed;
  /// The recursive predicates that are tabled although the text does not say so, since they might not end.
  std::set<syntax::Signature> tabled;
};

// These limits grow with `Settings::step_limit`, as those of learn/topdown/allowance.hpp do.

/// The engine's steps for one call of a background predicate by the search.
inline std::int64_t steps_for_call(const Settings& settings) {
  return std::int64_t{1000} * settings.step_limit;
}
/// The engine's steps for one example, when a whole hypothesis is checked.
inline std::int64_t steps_for_example(const Settings& settings) {
  return std::int64_t{100'000} * settings.step_limit;
}

/// For a call that has ended as `prolog::Ending::error`. Only the first of a run gets a warning.
void warn_of_failed_call(const prolog::Outcome& outcome, base::Warnings& warnings);

/// A term as the task's own files would write it.
std::string to_string(const Task& task, syntax::Symbol term);

}  // namespace surmise::task
