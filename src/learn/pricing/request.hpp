// One pass over the rule space: what it looks for, and what it brings back.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "learn/pricing/column.hpp"
#include "learn/pricing/objective.hpp"

namespace surmise::learn::pricing {

/// The learned predicates that bodies may use. Rules are then sought only for the other heads.
struct Vocabulary {
  std::vector<compile::Extension> extensions;  ///< by learned predicate
  std::vector<bool> offered;                   ///< by body form; read for the learned ones
  bool decided = true;                         ///< each extension is certain
};

/// A pass brings back every rule that costs at most `cap`, and at most `slack` more than the stakes
/// that it reaches are worth, unless another that it brings back can always take its place.
struct Request {
  std::shared_ptr<const Objective> objective;
  Score cap = 0;
  Score slack = -1;        ///< in `worth_unit`s
  Score below = infinity;  ///< a rule is of no use if its cost and its certain loss reach this
  const Vocabulary* vocabulary = nullptr;
  bool learned_only = false;  ///< only rules that use a learned predicate
  bool any_will_do = false;   ///< stop at the first, and leave out its footprint

  // Guesses that lose rules, for passes that prove nothing.
  bool tidy = false;        ///< each literal is joined to the ones before it by a positive literal
  bool narrow = false;      ///< the body has at most one variable of its own
  bool profitable = false;  ///< the rule alone gains more than it loses
};

inline bool is_tidy(const space::PartialRule& partial, const space::Refinement& refinement) {
  return refinement.reach == space::Reach::connected || refinement.reach == space::Reach::assigned ||
         (partial.body().empty() && partial.variables().empty());
}

struct Response {
  std::vector<ColumnPtr> rules;  ///< by cost, then in canonical order
  Score beyond = infinity;       ///< the least cap that could bring more
  Work work = 0;
};

}  // namespace surmise::learn::pricing
