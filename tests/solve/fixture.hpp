// What the tests of the solver share: a runtime, and two ways to add to a program.
#pragma once

#include <gtest/gtest.h>

#include <vector>

#include "solve/solve.hpp"

namespace surmise::solve {

using ground::Atom;
using ground::Literal;
using ground::Program;
using ground::RuleKind;

inline Literal guess(Program& program) {
  const Atom atom = program.add_atom();
  program.add_rule(RuleKind::choice, atom, {});
  return Literal(atom);
}

inline void forbid(Program& program, const std::vector<Literal>& body) {
  program.add_rule(RuleKind::constraint, {}, body);
}

class Solve : public testing::Test {
 protected:
  int count_models(const Program& program) {
    int count = 0;
    EXPECT_TRUE(enumerate(program, budget, [&](const Model&) { return ++count > 0; }));
    return count;
  }

  base::Budget budget;
  base::Workers workers{2};
  base::Warnings warnings;
  base::Runtime runtime{budget, workers, warnings};
};

}  // namespace surmise::solve
