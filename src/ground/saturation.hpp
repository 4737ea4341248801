// Recursion through an aggregate or a condition that is not monotone. Such a formula must be judged again
// in each smaller model that might refute an answer set, and `not` cannot do that, as the reduct fixes
// it. So each atom `p` whose absence helps the formula gets a twin, which makes the formula monotone:
//
//     twin :- not p.     twin :- whole.     p; twin :- not not whole.     whole :- formula.
//
// Where `whole` is false, the twin is just `not p`. Where it is true, all twins are, and a smaller model
// without `whole` needs the twin of each atom that it drops; so it exists exactly if the formula fails
// there. This is the rewriting of Alviano, Faber and Gebser, "Rewriting recursive aggregates in answer
// set programming: back to monotonicity" (2015), and it gives the meaning that clingo does.
#pragma once

#include <map>
#include <vector>

#include "ground/emitter.hpp"

namespace surmise::ground {

/// Serves one formula. Precondition: the emitter is exact.
class Saturation {
 public:
  explicit Saturation(Emitter& emitter);

  /// Holds in a smaller model that lacks `literal`, a tuple of an aggregate or a condition.
  Literal lacks(Literal literal);
  /// The literal for `formula`, which may use the results of `lacks` only positively.
  Literal close(Literal formula);

 private:
  Emitter& emitter_;
  std::map<Atom, Literal> lacking_;
  std::vector<std::pair<Atom, Atom>> twins_;  ///< each atom with its twin
};

}  // namespace surmise::ground
