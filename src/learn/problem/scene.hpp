// The grounding of one context, split at the learnable atoms.
#pragma once

#include <memory>
#include <vector>

#include "ground/grounder.hpp"

namespace surmise::learn {

/// Atoms that depend on a source are *upper*. The others do not depend on the hypothesis, so their
/// answer sets can be listed beforehand.
struct Scene {
  ground::Grounding grounding;
  std::vector<std::vector<bool>> answer_sets;  ///< of the lower atoms

  std::vector<bool> upper;                       ///< by atom
  std::vector<ground::Atom> sources;             ///< upper, and defined by no rule below
  std::vector<const ground::Rule*> upper_rules;  ///< each after the rules of its body's atoms
  std::vector<const ground::Rule*> constraints;  ///< those that read an upper atom

  bool is_upper(ground::Atom atom) const { return upper[static_cast<std::size_t>(atom)]; }
};

/// Nothing if the upper atoms are no function of the sources, or the answer sets are too many.
std::unique_ptr<Scene> split(ground::Grounding grounding, syntax::Signature source,
                             const base::Budget& budget);

}  // namespace surmise::learn
