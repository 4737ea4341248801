// The variables of the search. They are not atoms: equivalent atoms share one, and bodies have theirs.
#pragma once

#include <cstdint>

#include "ground/program.hpp"

namespace surmise::solve {

using ground::Weight;
using Var = std::uint32_t;

/// Twice the variable, plus one if negated. Variable 0 is true from the start.
enum class Lit : std::uint32_t { truth, falsity };

constexpr std::uint32_t code(Lit lit) {
  return static_cast<std::uint32_t>(lit);
}
constexpr Lit make_lit(Var var, bool negated = false) {
  return static_cast<Lit>(var * 2 + (negated ? 1 : 0));
}
constexpr Var var_of(Lit lit) {
  return code(lit) / 2;
}
constexpr bool is_negated(Lit lit) {
  return (code(lit) & 1) != 0;
}
constexpr Lit operator~(Lit lit) {
  return static_cast<Lit>(code(lit) ^ 1);
}

struct Term {
  Lit lit;
  Weight weight;
};

/// A constant plus the weights of the true literals.
struct Sum {
  std::vector<Term> terms;
  Weight constant = 0;

  /// Leaves one term for each variable, in rising order, with a positive weight. Returns their total.
  /// Throws InputError if the weights are so large that sums of them could overflow.
  Weight normalize();
};

}  // namespace surmise::solve
