// Popper's rule space: linked rules without guards, which cost their length.
#pragma once

#include <set>

#include "formats/popper/declarations.hpp"

namespace surmise::formats::popper {

/// What the bias needs to know of the background.
struct Definitions {
  std::set<syntax::Name> names;  ///< of the predicates that it defines or calls
  /// The body predicates that are defined, and that call no head predicate.
  std::set<syntax::Signature> independent;
  std::set<syntax::Signature> computed;  ///< see `task::PrologBackground`
};

/// The background and the examples are read already. Throws InputError.
task::Bias make_bias(const ReadJob& job, const Declarations& declarations, const Definitions& definitions);

}  // namespace surmise::formats::popper
