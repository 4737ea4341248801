// Popper's rule space: definite, linked rules without guards, which cost their length.
#pragma once

#include "formats/popper/declarations.hpp"

namespace surmise::formats::popper {

/// The background is read already: invented predicates avoid its names. Throws InputError.
task::Bias make_bias(const ReadJob& job, const Declarations& declarations);

}  // namespace surmise::formats::popper
