// What the programs of `#bias` and `#final_bias` come to: a filter, the costs of rules, and a final cost.
#pragma once

#include "formats/las/document.hpp"

namespace surmise::formats::las {

/// Call it once the bias has all its modes.
void apply_bias_strings(const ReadJob& job, Document& document, Format dialect);

}  // namespace surmise::formats::las
