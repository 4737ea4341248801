// A ground context cut into parts that guess independently of one another.
//
// `independent_parts`: parts share no atom, so the answer sets of the whole are the combinations of theirs. A
// negative example is then covered exactly if *some* part has no answer set that fits it. Refuting the answer
// sets of each part apart takes as many rounds as the parts have answer sets together, where refuting those
// of the whole takes their product. The argument fails for a hypothesis with a rule that links two parts, so
// such a hypothesis is let off, and is refuted as a whole.
#pragma once

#include <optional>
#include <vector>

#include "learn/conflict/pool.hpp"

namespace surmise::learn::conflict {

struct Partition {
  struct Part {
    SwitchedProgram program;
    std::vector<Atom> origins;  ///< the context's atom for each of its own, up to its switches
  };

  /// The first part has all that guesses nothing.
  std::vector<Part> parts;
  std::vector<std::uint32_t> part_of;  ///< by atom of the context
  std::vector<Atom> image_of;          ///< by atom of the context: the atom in its part
  Choice linking;                      ///< the candidates whose instances are in no part
};

/// Absent if fewer than two parts guess, or if the context has disjunctions.
std::optional<Partition> partition(const GroundContext& context, const Pool& pool,
                                   const base::Budget& budget);

}  // namespace surmise::learn::conflict
