// Splits the grounding of one context at the learnable atoms. The atoms that depend on no abducible form a
// splitting set (Lifschitz and Turner, 1994), so the answer sets of their rules, the *bottom*, can be listed
// before any hypothesis is known. The other rules are the *top*.
#pragma once

#include <memory>
#include <vector>

#include "ground/grounder.hpp"

namespace surmise::learn::compile {

struct SplitProgram {
  ground::Grounding grounding;
  std::vector<std::vector<bool>> answer_sets;  ///< of the bottom

  std::vector<bool> top;                         ///< by atom
  std::vector<ground::Atom> sources;             ///< the abducibles
  std::vector<const ground::Rule*> top_rules;    ///< each after the rules of its body's atoms
  std::vector<const ground::Rule*> constraints;  ///< those that read an atom of the top

  bool is_top(ground::Atom atom) const { return top[static_cast<std::size_t>(atom)]; }
};

/// Returns nothing if the atoms of the top are no function of the abducibles, or the bottom has too many
/// answer sets.
std::unique_ptr<SplitProgram> split_at(ground::Grounding grounding, syntax::Signature source,
                                       std::size_t most_answer_sets, const base::Budget& budget);

}  // namespace surmise::learn::compile
