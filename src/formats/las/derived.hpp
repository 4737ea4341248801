// FastLAS adds to an example the atoms `A` for which `inclusion(A)` or `exclusion(A)` is derived.
#pragma once

#include <set>

#include "formats/reader.hpp"

namespace surmise::formats::las {

/// `defined` holds the predicates of the background and contexts, `learned` those of a hypothesis.
void add_derived_observations(const ReadJob& job, const std::set<syntax::Signature>& defined,
                              const std::set<syntax::Signature>& learned);

}  // namespace surmise::formats::las
