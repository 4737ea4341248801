// How much memory the process holds.
#pragma once

#include <cstddef>

namespace surmise::base {

/// The process's resident set, or 0 on a system that does not tell.
std::size_t resident_bytes();

}  // namespace surmise::base
