// The format of the ILP competition: schemas, and traces with every move that is valid along them.
#pragma once

#include "formats/reader.hpp"

namespace surmise::formats {

void read_competition(const ReadJob& job);

}  // namespace surmise::formats
