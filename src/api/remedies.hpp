// Finds out which changes would give a task a solution, by trying them.
#pragma once

#include <vector>

#include "api/variant.hpp"

namespace surmise::api {

/// The seconds that all the trials of a job with this time limit may take together.
double remedy_seconds(double time_limit);

/// For a task that is proven to have no solution. Returns one remedy of each kind that it has tried, in the
/// order of `Diagnosis::remedies`. The runtime's budget must have a deadline, and may be used up.
std::vector<Remedy> try_remedies(const ReadTask& task, const Diagnosis& diagnosis,
                                 const base::Runtime& runtime);

}  // namespace surmise::api
