// Tiny seeded tasks in which choices and loops lie above what is learned.
#pragma once

#include "learn/property/random_task.hpp"

namespace surmise::test {

/// A story in time, a puzzle of independent choices, or a walk on a chosen graph. The examples show a part of
/// an answer set of a planted hypothesis, or of one that it rules out, and some are wrong.
RandomTask guessing_task(int seed);

}  // namespace surmise::test
