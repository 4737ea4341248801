// What one round of pricing looks for, and what it brings back. A rule's *reduced cost* is its cost less the
// dual values of the rows that it meets.
#pragma once

#include <memory>
#include <vector>

#include "learn/pricing/column.hpp"
#include "learn/pricing/objective.hpp"

namespace surmise::learn::pricing {

/// The learned predicates that bodies may use. Rules are then sought only for the other heads.
struct Vocabulary {
  std::vector<compile::Extension> extensions;  ///< by learned predicate
  std::vector<bool> offered;                   ///< by body form; read only for those of learned predicates
  bool decided = true;                         ///< Each extension is the same in every answer set.
};

/// Pricing brings back every rule that helps a goal, is within the first three limits below and derives
/// nothing forbidden, unless a rule that it does bring back can take that rule's place in every hypothesis.
struct Request {
  std::shared_ptr<const Objective> objective;
  Score cap = 0;                ///< on the cost of a rule
  Score max_reduced_cost = -1;  ///< in `dual_unit`s, so -1 asks for a negative reduced cost
  Score below = infinity;       ///< A rule's cost and the penalties that it is sure to cause stay below this.
  const Vocabulary* vocabulary = nullptr;
  bool learned_only = false;  ///< Only rules that read a learned predicate are wanted.
  bool first_only = false;    ///< Pricing stops at the first rule, and leaves out its coverage.

  /// A round that takes more work than this ends early, and its response is of no use but for its work.
  Work most_work = endless_work;

  // The rest are guesses. They lose rules, and so are for heuristic pricing alone.

  bool connected = false;   ///< Each literal is joined to those before it, as `keeps_connected` says.
  bool narrow = false;      ///< The body has at most one variable of its own.
  bool profitable = false;  ///< The rule alone gains more than it loses.
};

/// Whether each variable that the refinement brings gets its values from the variables before it.
inline bool keeps_connected(const space::PartialRule& partial, const space::Refinement& refinement) {
  return refinement.reach == space::Reach::connected || refinement.reach == space::Reach::assigned ||
         (partial.body().empty() && partial.variables().empty());
}

struct Response {
  std::vector<ColumnPtr> columns;  ///< in the order of `comes_before`
  /// No rule that only the cap kept out costs less than this. It is `infinity` if the cap kept none out.
  Score next_cost = infinity;
  Work work = 0;
};

}  // namespace surmise::learn::pricing
