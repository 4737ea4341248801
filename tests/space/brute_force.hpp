// The rule space by its definition: every set of literals is tried, and judged as a whole. It shares
// nothing with the enumerator but the types of a bias and of a rule.
#pragma once

#include <map>

#include "space/rule.hpp"

namespace surmise::test {

/// The same for all rules that differ only by variable names, literal order or the sides of a symmetric mode.
space::Rule least_variant(const task::Bias& bias, const space::Rule& rule);

/// The least variant of each rule, with its cost. The bias bounds the body, and has no scoring program.
std::map<space::Rule, task::Score> brute_force_space(const task::Task& task);

}  // namespace surmise::test
