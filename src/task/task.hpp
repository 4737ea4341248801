// The one form that every file format is lowered to.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "base/diagnostics.hpp"
#include "ground/memo.hpp"
#include "syntax/ast.hpp"
#include "syntax/symbols.hpp"
#include "task/bias.hpp"

namespace surmise::task {

struct PrologBackground;

/// An index into `Task::contexts`.
enum class ContextId : std::uint32_t {};

/// The penalty of what must not fail.
constexpr Score hard = 0;

/// Predicates that the product adds to a program start with this, and are never shown to the user.
constexpr std::string_view auxiliary_prefix = "__surmise_";

/// An atom that must hold, or must not.
struct Observation {
  syntax::Symbol atom;
  bool holds = true;
  Score penalty = hard;  ///< paid when this atom is wrong; if hard, the example fails instead
};

/// An answer set of background + context + hypothesis *fits* if no hard observation is wrong in it.
/// A positive example fails if no answer set fits; else it pays the least sum of the penalties of
/// wrong atoms in one that fits. A negative example fails if one fits. Only hard positive examples
/// have atoms with penalties.
struct Example {
  syntax::Symbol id;
  ContextId context{};
  bool positive = true;
  Score penalty = hard;  ///< paid when the example fails
  std::vector<Observation> observations;
  /// Atoms of these predicates must not hold unless they are listed among the observations.
  std::vector<syntax::Signature> closed;
  Score unlisted_penalty = hard;  ///< paid for each unlisted atom that holds
  base::Location location;
};

/// Compares the costs of the answer sets that fit two positive examples, as the weak constraints give them,
/// from the highest level down. A brave ordering is met if some pair of those stands in the relation, and a
/// cautious one if every pair does.
struct Ordering {
  syntax::Symbol id;
  std::size_t left = 0;  ///< into `Task::examples`
  syntax::Relation relation = syntax::Relation::less;
  std::size_t right = 0;
  bool is_brave = true;
  Score penalty = hard;  ///< paid when it is not met
  base::Location location;
};

/// What a user counts as one example, where that is only some observations of the task's one `Example`.
struct Label {
  std::string id;
  std::vector<syntax::Symbol> atoms;
  bool holds = true;
};

/// Valid if background + context + `Task::validity` + hypothesis has an answer set.
struct Test {
  std::string id;
  ContextId context{};
  base::Location location;
};

struct Task {
  // Shared, so that a task can be copied with other examples, and read from several threads.
  std::shared_ptr<base::Sources> sources = std::make_shared<base::Sources>();
  std::shared_ptr<syntax::Symbols> symbols = std::make_shared<syntax::Symbols>();

  syntax::Program background;
  std::vector<syntax::Program> contexts;  ///< identical ones are stored once
  std::vector<Example> examples;
  std::vector<Test> tests;
  syntax::Program validity;
  Bias bias;
  ground::Memo background_memo;
  /// The examples are rows of data, for which a proof seldom comes. The search ends after a fixed amount of
  /// work, unless it is asked for the proof.
  bool is_data = false;
  /// If there are labels, results count and name them in place of the examples.
  std::optional<std::vector<Label>> labels;
  /// If this is set, Prolog gives the task its meaning, and a hypothesis is Prolog text. Each example then
  /// observes one atom, in an empty context.
  std::shared_ptr<const PrologBackground> prolog;
  std::vector<Ordering> orderings;
  /// Hard positive examples that are no part of the task. Each asks for the best hypothesis that covers it,
  /// and for the best that does not.
  std::vector<Example> queries;
};

}  // namespace surmise::task
