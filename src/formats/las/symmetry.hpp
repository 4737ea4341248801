// The option `symmetric` keeps one order of a mode's arguments, which loses rules if the relation is not.
#pragma once

#include <set>

#include "formats/reader.hpp"

namespace surmise::formats::las {

/// Warns of each symmetric body mode for which the task shows a counterexample. `learned` holds the
/// predicates that a hypothesis may define.
void check_symmetric_modes(const ReadJob& job, const std::set<syntax::Signature>& learned);

}  // namespace surmise::formats::las
