// Names such as `st-gallen`, which ASP reads as a subtraction that has no value.
#pragma once

#include "formats/reader.hpp"

namespace surmise::formats {

/// Warns of the first few in the program, unless the program or the background gives their parts a value.
void warn_of_hyphens(const ReadJob& job, const syntax::Program& program);

}  // namespace surmise::formats
