// The order in which clauses are grounded: each predicate is complete before it is used from above.
#pragma once

#include <map>
#include <span>
#include <vector>

#include "base/budget.hpp"
#include "ground/clause.hpp"

namespace surmise::ground {

/// The clauses of a component that use one of its predicates, by their places in it.
struct Readers {
  std::vector<std::uint32_t> of_any;
  /// Where the atom is ground, so that a long chain of ground rules wakes one rule at a time.
  std::map<std::vector<Symbol>, std::vector<std::uint32_t>> of_tuple;
};

/// Clauses whose heads depend on each other, or the constraints.
struct Component {
  std::vector<const Clause*> clauses;
  std::vector<Predicate> heads;
  std::vector<std::uint32_t> writes;  ///< for each clause with a head, its place among `heads`
  std::vector<Readers> readers;       ///< for each head
  bool is_recursive = false;
};

/// The constraints come last.
std::vector<Component> schedule(std::span<const Clause* const> clauses, Predicate predicates,
                                const base::Budget& budget);

}  // namespace surmise::ground
