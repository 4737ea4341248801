// Copies an example's ground program into the joint program.
#pragma once

#include <span>
#include <vector>

#include "base/lists.hpp"
#include "learn/conflict/gates.hpp"

namespace surmise::learn::conflict {

struct Embedding {
  base::Lists<Literal> violations;  ///< the bodies of the constraints
  std::vector<ground::Cost> costs;
};

/// Adds to `joint` what the constraints, the costs and the cycles through `not` of `source` depend on.
/// Nothing else can take an answer set away. An atom that lies on no cycle and is not chosen becomes a gate.
/// All others are new, so that each example picks its own answer set.
///
/// `switches` has the literal of each candidate. Where `is_on` is false, the copy guesses nothing and so has
/// exactly one answer set. The constraints and the costs are not added, but returned.
Embedding embed(const SwitchedProgram& source, std::span<const Literal> switches, Literal is_on, Gates& gates,
                ground::Program& joint, const base::Budget& budget);

}  // namespace surmise::learn::conflict
