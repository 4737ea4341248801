// States a ground program as the engine's constraints.
#pragma once

#include <cstddef>
#include <vector>

#include "ground/program.hpp"
#include "solve/engine.hpp"

namespace surmise::solve {

/// How much of a program an engine has, and what its atoms have become.
struct Translation {
  std::vector<Lit> atoms;
  std::size_t rule_count = 0;
  std::size_t weight_rule_count = 0;
  std::size_t disjunction_count = 0;

  Lit lit(ground::Literal literal) const {
    const Lit atom = atoms[static_cast<std::size_t>(literal.atom())];
    return literal.negated() ? ~atom : atom;
  }
};

/// Adds the atoms and rules that `done` lacks. Every variable is a function of the atoms, so the
/// engine's models and the stable models match one to one.
void translate(const ground::Program& program, Translation& done, Engine& engine, const base::Budget& budget);

}  // namespace surmise::solve
