// What certainly holds and what may hold in the answer sets of a ground program, whatever is learned.
//
// `brackets`: the solver propagates an example's observations through its ground context, with the learnable
// atoms and the switches left free. Every answer set that fits the example, under any hypothesis, is an
// answer set of that program too, so it agrees with each value that propagation has fixed. A full trace fixes
// nearly all atoms, and bodies over them are then as good as facts, loop or not. A program with disjunctions
// gets an open bracket, because `assume` would simplify their shifts and so part them from the disjunctions
// themselves.
//
// `backbones`: where the context has choices, an observation may settle them in a way that propagation does
// not see, as a count does. A few calls of the solver then look for the atoms on which all answer sets of
// that same program agree. They are taken only if the solver has proved that no answer set differs on any of
// them.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "learn/conflict/switched_program.hpp"
#include "learn/control.hpp"

namespace surmise::learn::conflict {

/// In rising order.
enum class Truth : std::uint8_t {
  fails,
  open,
  holds,    ///< The atom is true, but its support may depend on what is learned.
  founded,  ///< The atom is true, and rules with founded bodies derive it whatever is learned.
};

class Bracket {
 public:
  /// Leaves everything open.
  Bracket() = default;
  explicit Bracket(std::vector<Truth> atoms) : atoms_(std::move(atoms)) {}

  /// An atom that was added to the program later is open.
  Truth of(Atom atom) const { return at(atom) < atoms_.size() ? atoms_[at(atom)] : Truth::open; }
  Truth of(Literal literal) const {
    const Truth truth = of(literal.atom());
    if (!literal.negated() || truth == Truth::open) return truth;
    return truth == Truth::fails ? Truth::founded : Truth::fails;
  }

 private:
  std::vector<Truth> atoms_;
};

/// A backbone is sought only where they are obeyed.
enum class Constraints : std::uint8_t { obeyed, ignored };

/// The bracket of the answer sets in which no literal of `forbidden` holds, with the switches and `sources`
/// free. It is absent if propagation shows that there are none.
std::optional<Bracket> propagate(const SwitchedProgram& program, std::span<const Atom> sources,
                                 std::span<const Literal> forbidden, Constraints constraints,
                                 const Control& control, const base::Budget& budget);

/// A smaller program, whose answer sets are those of `program` that agree with the bracket, less the founded
/// atoms. A known literal leaves the bodies that hold it, unless it lies on a positive loop with the head,
/// and a constraint makes sure of its value.
SwitchedProgram assume(SwitchedProgram program, const Bracket& bracket, const base::Budget& budget);

}  // namespace surmise::learn::conflict
