// The control constructs.
#pragma once

#include "prolog/term.hpp"

namespace surmise::prolog {

inline bool is_disjunction(TermView goal) {
  return goal.is(";", 2) || goal.is("|", 2);
}

inline bool is_conditional(TermView goal) {
  return goal.is("->", 2) || goal.is("*->", 2);
}

inline bool is_branching(TermView goal) {
  return is_disjunction(goal) || is_conditional(goal) || goal.is("\\+", 1);
}

/// Whether the arguments are goals of the same clause.
inline bool is_control(TermView goal) {
  return goal.is(",", 2) || is_branching(goal);
}

}  // namespace surmise::prolog
