// What an example asks of a hypothesis, as a ground program.
#pragma once

#include "learn/conflict/pool.hpp"

namespace surmise::learn::conflict {

/// What the costs of a program stand for.
enum class Costs : std::uint8_t { wrong_atoms, preferences };

/// Under the switches of any hypothesis of wanted candidates, the program has an answer set exactly if the
/// hypothesis covers the example, and its least cost is the penalty of the example's wrong atoms. For
/// `Costs::preferences`, its answer sets have the costs that the weak constraints give to those that fit.
SwitchedProgram requirement_of(const task::Task& task, const Outlook& outlook, const Pool& pool,
                               const Pool::Filter& wanted, Costs costs, const base::Budget& budget);

/// A stratified program for one answer set of the context in which no literal of `misfits` holds. Under the
/// switches of any hypothesis of wanted candidates, its model is again such an answer set, unless it violates
/// a constraint.
SwitchedProgram counterexample_of(const GroundContext& context, const std::vector<bool>& answer_set,
                                  std::span<const Literal> misfits, const Pool& pool,
                                  const Pool::Filter& wanted, Costs costs, const Control& control,
                                  const base::Budget& budget);

/// The candidates that violate a constraint of the program all by themselves.
Choice fatal_candidates(const SwitchedProgram& requirement);

}  // namespace surmise::learn::conflict
