// Where the atoms of a body mode come from.
#pragma once

#include <vector>

#include "learn/compile/skeleton.hpp"

namespace surmise::learn::compile {

enum class Role : std::uint8_t {
  comparison,
  given,      ///< The worlds hold them.
  learned,    ///< The hypothesis alone derives them, and every argument is a variable.
  entangled,  ///< They depend on the hypothesis in another way, so column generation cannot judge their
              ///< rules.
};

Role role_of(const task::Task& task, const task::Mode& mode, const Abducibles& abducibles,
             const Skeleton& skeleton);

/// No rule that holds a literal of the mode costs less.
Score least_cost_with(const task::Bias& bias, const task::Mode& mode);

/// Whether the background or a context derives, from learnable atoms, a predicate of a body mode. This is
/// told without grounding, and most often makes that mode entangled.
bool has_feedback(const task::Task& task, const base::Budget& budget);

}  // namespace surmise::learn::compile
