// Popper's constraints see variables as numbers. A rule is allowed if some numbering of its body's own
// variables passes, so all numberings have to be tried unless the constraints cannot tell them apart.
#pragma once

#include <span>

#include "formats/popper/flow.hpp"

namespace surmise::formats::popper {

/// Whether the program may tell one numbering from another. `rules` are its rules taken apart, `variables`
/// follows the numbers through them, and the numbers below `head_variables` are the same in every numbering.
bool sees_numbers(const syntax::Symbols& symbols, const syntax::Program& program,
                  std::span<const Parts> rules, const Flow& variables, int head_variables);

}  // namespace surmise::formats::popper
