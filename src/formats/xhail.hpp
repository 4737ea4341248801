// XHAIL's tasks: background ASP with `#modeh`, `#modeb` and `#example`.
#pragma once

#include "formats/reader.hpp"

namespace surmise::formats {

void read_xhail(const ReadJob& job);

}  // namespace surmise::formats
