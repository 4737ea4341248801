// The one question that the library asks of the operating system.
#pragma once

#include <cstddef>

namespace surmise::base {

/// The process's resident set, or 0 on a system that does not tell.
std::size_t resident_bytes();

}  // namespace surmise::base
