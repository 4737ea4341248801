// Text as people save it, to the one form that the readers see.
#pragma once

#include <string>

#include "base/budget.hpp"

namespace surmise::formats {

struct Decoded {
  std::string text;
  bool whole = true;  ///< if not, `text` stops at a zero byte or at damaged UTF-16
};

/// UTF-8 with LF line ends, no byte-order mark, and plain spaces outside quotes. Takes UTF-8, UTF-16
/// and UTF-32; a byte that is not UTF-8 is read as Windows-1252, which holds Latin-1.
Decoded decode(std::string bytes, const base::Budget& budget);

}  // namespace surmise::formats
