// The task files of ILASP and FastLAS.
#pragma once

#include "formats/reader.hpp"

namespace surmise::formats {

/// Returns the dialect: that of `options.format`, or else the one that the text shows signs of.
Format read_las(const ReadJob& job);

}  // namespace surmise::formats
