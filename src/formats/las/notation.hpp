// How the `#bias` of each dialect writes a rule's variables and literals.
#pragma once

#include "formats/read.hpp"
#include "task/filter.hpp"

namespace surmise::formats::las {

/// `program` is the filter that will use it. The symbols must outlive it.
task::Notation notation_of(syntax::Symbols& symbols, Format dialect, const syntax::Program& program);

}  // namespace surmise::formats::las
