// Decides what the rules of a component decide without search, and removes it from them.
#pragma once

#include <cstdint>
#include <vector>

#include "base/budget.hpp"
#include "ground/database.hpp"

namespace surmise::ground {

/// The size of a program at the start of a component. What lies beyond it is the component's.
struct Extent {
  std::uint32_t atoms = 0;
  std::size_t rules = 0;
  std::size_t bodies = 0;
  std::size_t weight_rules = 0;
  std::size_t disjunctions = 0;

  static Extent of(const Program& program) {
    return {program.atom_count, program.rules.size(), program.bodies.size(), program.weight_rules.size(),
            program.disjunctions.size()};
  }

  /// Takes the component's rules out of `program`, and leaves its atoms.
  void remove_rules(Program& program) const {
    program.rules.resize(rules);
    program.bodies.resize(bodies);
    program.weight_rules.resize(weight_rules);
    program.disjunctions.resize(disjunctions);
  }

  /// `values` has a literal for each of the component's atoms.
  Literal value(Literal literal, const std::vector<Literal>& values) const {
    if (index_of(literal.atom()) < atoms) return literal;
    const Literal found = values[index_of(literal.atom()) - atoms];
    return literal.negated() ? ~found : found;
  }
};

/// For each of the component's atoms: `always`, `never`, or the atom.
std::vector<Literal> propagate(const Database& database, const Extent& start, const base::Budget& budget);

/// Removes the decided atoms, and numbers the rest without gaps.
void compact(Database& database, const Extent& start, std::vector<Literal> values,
             const base::Budget& budget);

}  // namespace surmise::ground
