// A Runtime that owns its parts.
#pragma once

#include "base/runtime.hpp"

namespace surmise::test {

struct OwnRuntime {
  /// Zero seconds means no deadline.
  explicit OwnRuntime(int threads = 1, double seconds = 0) : budget(seconds, 0, nullptr), workers(threads) {}

  base::Budget budget;
  base::Workers workers;
  base::Warnings warnings;
  base::Runtime runtime{budget, workers, warnings};
};

}  // namespace surmise::test
