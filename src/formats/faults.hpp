// Adds to a syntax error what the text around it shows of its cause.
#pragma once

#include "base/diagnostics.hpp"

namespace surmise::formats {

/// The same fault, in better words if it comes from a backslash in an `#include` or, in a task, from a
/// directive without its `#`.
base::InputError with_likely_cause(const base::InputError& fault, const base::Sources& sources,
                                   bool has_directives);

}  // namespace surmise::formats
