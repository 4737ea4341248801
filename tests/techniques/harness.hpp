// The harness of the technique tests. A case is a tiny task with an optimum that was worked out by reasoning,
// and three functions say what a technique must do on it. Each has the optimum proved in four ways: as a user
// would, by the proofs alone, without the technique, and by the conflict-driven search alone.
#pragma once

#include <gtest/gtest.h>

#include <string>
#include <utility>

#include "learn/driver/learn.hpp"
#include "learn/tasks.hpp"

namespace surmise::learn::cases {

using enum Technique;
using task::Bias;

/// The optimum of a task that has no solution.
constexpr Score unsatisfiable = infinity;

/// A task, and the options under which it shows something.
struct Case {
  /// The format is told from the text. A competition task gets no invented predicate.
  Case(const std::string& text) : Case(test::task_from(text, {.settings = {.maxinventpred = 0}})) {}
  Case(const char* text) : Case(std::string(text)) {}
  explicit Case(task::Task given) : task(std::move(given)) {}

  Case without(Technique technique) && {
    options.switches.turn_off(technique);
    return std::move(*this);
  }
  template <class Number>
  Case tuned(Number Tuning::*number, int value) && {
    options.tuning.*number = static_cast<Number>(value);
    return std::move(*this);
  }
  template <class Number>
  Case limited(Number Bias::*limit, int value) && {
    task.bias.*limit = value;
    return std::move(*this);
  }
  /// Lets a variable fill only slots of its own type, though XHAIL's types may overlap.
  Case with_separate_types() && {
    std::erase_if(task.bias.bodies, [](const task::Mode& mode) { return mode.origin >= 0; });
    return std::move(*this);
  }
  /// Treats a predicate as invented, so that the rules that hold it count toward `max_interacting_rules`.
  Case inventing(std::string_view name) && {
    for (std::vector<task::Mode>* modes : {&task.bias.heads, &task.bias.bodies}) {
      for (task::Mode& mode : *modes) {
        if (task.symbols->text(task.symbols->signature(mode.pattern).name) == name) mode.invented = 1;
      }
    }
    return std::move(*this);
  }
  /// Gives each variable the guard of its type, or none, whatever the dialect does.
  Case guarded(bool guards = true) && {
    task.bias.guards = guards;
    return std::move(*this);
  }
  /// Makes each example forbid the unlisted atoms of its first atom's predicate, as competition examples do.
  Case closed(Score penalty = task::hard) && {
    for (task::Example& example : task.examples) {
      example.closed = {task.symbols->signature(example.observations.at(0).atom)};
      example.unlisted_penalty = penalty;
    }
    return std::move(*this);
  }

  task::Task task;
  driver::Options options;
};

inline Case popper(const std::string& background, const std::string& examples, const std::string& bias) {
  const formats::Input inputs[] = {{"bk.pl", background}, {"exs.pl", examples}, {"bias.pl", bias}};
  task::Task task;
  formats::read_task(inputs, {}, test::OwnRuntime().runtime, task);
  return Case(std::move(task));
}

/// Far more checks than any case needs, so that a search that does not end fails its test.
constexpr base::CheckLimit ample{.passes = 200'000, .tick_period = 256};

inline driver::Result run(const task::Task& task, driver::Options options, base::CheckLimit limit = ample) {
  const base::Budget budget(limit);
  test::OwnRuntime own;
  options.survives_faults = true;
  driver::Result result = driver::learn(task, options, {budget, own.workers, own.warnings});
  EXPECT_EQ(result.faults, 0);
  return result;
}

inline driver::Options switched_off(Technique technique, driver::Options options) {
  options.switches.turn_off(technique);
  return options;
}

/// A heuristic or an early hand-over could find what a false pruning has lost, so these options have neither.
/// The technique under test stays on.
inline driver::Options proofs_alone(Technique tested, driver::Options options) {
  if (tested != heuristic_pricing) options.switches.turn_off(heuristic_pricing);
  if (tested != rule_growth) options.switches.turn_off(rule_growth);
  if (tested != enumeration && tested != beam_search) options.switches.turn_off(enumeration);
  options.tuning.hand_over_small_after *= 10;
  return options;
}

inline Statistics prove(const char* way, Score optimum, const task::Task& task,
                        const driver::Options& options) {
  SCOPED_TRACE(way);
  const driver::Result result = run(task, options);
  std::string found = "found:";
  for (const evaluate::LearnedRule& rule : result.hypothesis) found += " " + rule.text;
  if (optimum == unsatisfiable) {
    EXPECT_EQ(result.status, driver::Status::unsatisfiable) << found;
  } else {
    EXPECT_EQ(result.status, driver::Status::optimal) << found;
    EXPECT_EQ(result.lower_bound, optimum) << found;
  }
  return result.statistics;
}

/// Returns how often the technique acted in the two runs that allow it.
inline std::uint64_t prove_in_all_ways(Technique technique, Score optimum, const Case& given) {
  const auto& [task, options] = given;
  const driver::Options bare = proofs_alone(technique, options);
  EXPECT_EQ(prove("switched off", optimum, task, switched_off(technique, bare)).uses_of(technique), 0);
  prove("by the conflict-driven search", optimum, task, switched_off(column_generation, options));
  return prove("with the heuristics", optimum, task, options).uses_of(technique) +
         prove("by the proofs alone", optimum, task, bare).uses_of(technique);
}

/// The technique's conditions hold, and it acts.
inline void acts(Technique technique, Score optimum, const Case& given) {
  EXPECT_GT(prove_in_all_ways(technique, optimum, given), 0) << name_of(technique) << " has not acted";
}

/// A condition fails for the whole task, and the technique never acts.
inline void stays_out(Technique technique, Score optimum, const Case& given) {
  EXPECT_EQ(prove_in_all_ways(technique, optimum, given), 0) << name_of(technique) << " has acted";
}

/// A condition fails for the optimum, which must survive. The technique may act elsewhere in the task.
inline void spares(Technique technique, Score optimum, const Case& given) {
  prove_in_all_ways(technique, optimum, given);
}

}  // namespace surmise::learn::cases
