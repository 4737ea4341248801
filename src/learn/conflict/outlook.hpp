// What one example says before anything is learned: its bracket, and the influence of each learnable atom.
//
// For a positive example, an atom is *forbidden* if the bracket says that it fails. It *helps* if a fitting
// answer set might be lost were the atom not derived, and it *harms* if one might be lost were it derived.
// Both are read off the rules that the bracket has not ruled out. Making a body true does no harm where the
// head is known to hold or is a choice, and making it false loses nothing where the head is known to fail.
// Any other reading by a rule, by a learned body or by the example counts both ways.
//
// A negative example gains only by a rule that some fitting answer set violates. There an atom helps unless
// it is known to hold. An example of a cautious ordering can gain in both ways. Where an example is ordered,
// a weak constraint that reads an atom counts both ways too.
#pragma once

#include <optional>
#include <vector>

#include "evaluate/judge.hpp"
#include "learn/conflict/bracket.hpp"
#include "learn/conflict/ground_context.hpp"

namespace surmise::learn::conflict {

struct Influence {
  bool helps : 1 = false;
  bool harms : 1 = false;
  bool is_forbidden : 1 = false;  ///< Deriving the atom fails the example, which is positive.
};

struct Outlook {
  std::size_t example = 0;
  const GroundContext* context = nullptr;
  bool positive = true;
  std::optional<Bracket> bracket;     ///< absent if no answer set fits, whatever is learned
  std::vector<Influence> influences;  ///< by atom, for the sources
  bool is_ordered = false;
  /// Taking a fitting answer set away may help: the example is negative, or stands in a cautious ordering.
  bool gains_by_losses = false;

  /// The source is `AtomTable::fact` for the head of a constraint.
  Influence influence_of(Atom source) const {
    return source == AtomTable::fact ? Influence{gains_by_losses, positive, positive}
                                     : influences[at(source)];
  }
};

Outlook make_outlook(const task::Task& task, std::size_t example, const GroundContext& context,
                     const Control& control, const base::Budget& budget);

/// The literals that make an answer set unfit for the example. Absent if every answer set is.
std::optional<std::vector<Literal>> misfits_of(const task::Example& example, const GroundContext& context);

}  // namespace surmise::learn::conflict
