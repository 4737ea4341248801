// The order in which clauses are grounded: each predicate is complete before it is used from above.
#pragma once

#include <span>
#include <vector>

#include "base/budget.hpp"
#include "ground/clause.hpp"

namespace surmise::ground {

/// Clauses whose heads depend on each other, or the constraints.
struct Component {
  std::vector<const Clause*> clauses;
  std::vector<Predicate> heads;
  std::vector<std::uint32_t> writes;                ///< for each clause with a head, its place among `heads`
  std::vector<std::vector<std::uint32_t>> readers;  ///< for each head, the places of the clauses that use it
  bool is_recursive = false;
};

/// The constraints come last.
std::vector<Component> schedule(std::span<const Clause* const> clauses, Predicate predicates,
                                const base::Budget& budget);

}  // namespace surmise::ground
