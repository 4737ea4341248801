// FastLAS's numeric variables: each `num_var` type gets the values of its variable, and two bounds on it.
#pragma once

#include <set>

#include "formats/reader.hpp"

namespace surmise::formats::las {

/// Refuses a numeric variable whose values would depend on a `learned` predicate.
void add_numeric_bounds(const ReadJob& job, const std::set<syntax::Signature>& learned);

}  // namespace surmise::formats::las
