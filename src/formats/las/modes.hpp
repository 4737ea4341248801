// From `#modeh` and `#modeb` to the modes of a bias.
#pragma once

#include "formats/las/document.hpp"

namespace surmise::formats::las {

/// Also sets what else the dialect says of a rule's shape: guards, constraints and body length.
void add_modes(const ReadJob& job, const Document& document, Format dialect);

}  // namespace surmise::formats::las
