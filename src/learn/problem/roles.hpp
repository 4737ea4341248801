// Where the atoms of a body mode come from.
#pragma once

#include <vector>

#include "learn/problem/sketch.hpp"

namespace surmise::learn {

enum class Role : std::uint8_t {
  comparison,
  given,      ///< from the worlds
  learned,    ///< from the hypothesis alone
  entangled,  ///< from both, so that the shortcuts cannot tell
};

Role role_of(const task::Task& task, const task::Mode& mode, const Openings& openings, const Sketch& sketch);

/// No rule that holds a literal of the mode costs less.
Score least_cost_with(const task::Bias& bias, const task::Mode& mode);

}  // namespace surmise::learn
