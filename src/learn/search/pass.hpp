// One pass over the rule space: what it looks for, and what it brings back.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "learn/search/focus.hpp"
#include "learn/search/rule_store.hpp"

namespace surmise::learn {

/// Effort that is the same on every run and for any number of threads. A unit is some 20 ns.
using Work = std::int64_t;

/// The learned predicates that bodies may use. Rules are then sought only for the other heads.
struct Vocabulary {
  std::vector<Extension> extensions;  ///< by learned predicate
  std::vector<bool> offered;          ///< by body form; read for the learned ones
  bool decided = true;                ///< each extension is certain
};

/// A pass brings back every rule that costs at most `cap`, and at most `slack` more than the stakes
/// that it reaches are worth, unless another that it brings back can always take its place.
struct Pass {
  std::shared_ptr<const Focus> focus;
  Score cap = 0;
  Score slack = -1;       ///< in `worth_unit`s
  Score below = endless;  ///< a rule is of no use if its cost and its certain loss reach this
  const Vocabulary* vocabulary = nullptr;
  bool learned_only = false;  ///< only rules that use a learned predicate
  bool any_will_do = false;   ///< stop at the first, and leave out its footprint

  // Guesses that lose rules, for passes that prove nothing.
  bool tidy = false;        ///< each literal is joined to the ones before it by a positive literal
  bool narrow = false;      ///< the body has at most one variable of its own
  bool profitable = false;  ///< the rule alone gains more than it loses
};

inline bool is_tidy(const space::Draft& draft, const space::Step& step) {
  return step.reach == space::Reach::connected || step.reach == space::Reach::assigned ||
         (draft.body().empty() && draft.variables().empty());
}

struct Harvest {
  std::vector<Found> rules;  ///< by cost, then in canonical order
  Score beyond = endless;    ///< the least cap that could bring more
  Work work = 0;
};

}  // namespace surmise::learn
