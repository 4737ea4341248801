// The heads of the ILASP dialect that no mode spells out: the empty head, the bounds of a choice, and the
// weight and the level of a weak constraint.
#pragma once

#include "formats/las/document.hpp"

namespace surmise::formats::las {

/// Call it once the bias has its modes. It drops the modes that no head can use, and warns of the directives
/// that have no effect.
void add_implied_heads(const ReadJob& job, const Document& document, Format dialect);

}  // namespace surmise::formats::las
