// The program's own tuning of memory allocation, which the library leaves to its host.
#pragma once

namespace surmise::cli {

/// For the start of `main`.
void prepare_heap();

}  // namespace surmise::cli
