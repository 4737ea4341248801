// A ground program that stands for many hypotheses at once: the instances of a candidate rule have an atom of
// their own in the body, the candidate's *switch*.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "base/budget.hpp"
#include "ground/program.hpp"

namespace surmise::learn::conflict {

using ground::Atom;
using ground::Literal;
using ground::RuleKind;

/// The indices of candidates, in rising order.
using Choice = std::vector<std::uint32_t>;

struct Switch {
  Atom atom;
  std::uint32_t candidate;
};

/// No rule has a switch for its head.
struct SwitchedProgram : ground::Program {
  std::vector<Switch> switches;

  Literal add_switch(std::uint32_t candidate) {
    switches.push_back({add_atom(), candidate});
    return Literal(switches.back().atom);
  }
};

constexpr std::size_t at(Atom atom) {
  return static_cast<std::size_t>(atom);
}

inline void forbid(ground::Program& program, Literal literal) {
  program.add_rule(RuleKind::constraint, {}, {&literal, 1});
}

/// The program for one hypothesis.
ground::Program under(const Choice& choice, const SwitchedProgram& switched);

/// The number of its atoms, rules and body literals.
std::size_t size_of(const ground::Program& program);

enum class Edges : std::uint8_t { all, positive };

/// For each atom, its strongly connected component in the dependency graph. A component has a higher number
/// than those that it depends on.
std::vector<std::uint32_t> components_of(const ground::Program& program, Edges edges,
                                         const base::Budget& budget);

}  // namespace surmise::learn::conflict
