// Generalises one answer set to every hypothesis under which the same guesses give an answer set.
#pragma once

#include <vector>

#include "learn/conflict/switched_program.hpp"

namespace surmise::learn::conflict {

/// The program with its guesses made as in `answer_set`: its choices, and each `not` that lies on a cycle.
/// The result is stratified, so the switches decide its one model. Where that model violates no constraint of
/// the result, it is an answer set of `program`, since each rule then has the same reduct in both or is
/// satisfied. Under the switches that gave `answer_set`, the model is `answer_set` itself.
///
/// `answer_set` has a value for each atom that is chosen or stands under `not`. Disjunctions count as their
/// shifts.
SwitchedProgram follow(const SwitchedProgram& program, const std::vector<bool>& answer_set,
                       const base::Budget& budget);

/// Switches, each as it is in the answer set, that keep it an answer set whatever the others do. This is far
/// weaker than `follow`, but it holds for an answer set that only a head cycle allows.
std::vector<Literal> switches_behind(const SwitchedProgram& program, const std::vector<bool>& answer_set);

}  // namespace surmise::learn::conflict
