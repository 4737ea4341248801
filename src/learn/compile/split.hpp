// The grounding of one context, split at the learnable atoms.
#pragma once

#include <memory>
#include <vector>

#include "ground/grounder.hpp"

namespace surmise::learn::compile {

/// Atoms that depend on a source are *upper*. The others do not depend on the hypothesis, so their
/// answer sets can be listed beforehand.
struct SplitProgram {
  ground::Grounding grounding;
  std::vector<std::vector<bool>> answer_sets;  ///< of the lower atoms

  std::vector<bool> top;                         ///< by atom
  std::vector<ground::Atom> sources;             ///< upper, and defined by no rule below
  std::vector<const ground::Rule*> top_rules;    ///< each after the rules of its body's atoms
  std::vector<const ground::Rule*> constraints;  ///< those that read an upper atom

  bool is_top(ground::Atom atom) const { return top[static_cast<std::size_t>(atom)]; }
};

/// Nothing if the upper atoms are no function of the sources, or the answer sets are too many.
std::unique_ptr<SplitProgram> split_at(ground::Grounding grounding, syntax::Signature source,
                                       const base::Budget& budget);

}  // namespace surmise::learn::compile
