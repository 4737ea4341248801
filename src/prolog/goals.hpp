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

/// `not/1` is no control construct, but means the same as `\+/1` unless a program defines it.
inline bool is_negation(TermView goal) {
  return goal.is("\\+", 1) || goal.is("not", 1);
}

inline bool is_branching(TermView goal) {
  return is_disjunction(goal) || is_conditional(goal) || goal.is("\\+", 1);
}

/// Whether the arguments are goals of the same clause.
inline bool is_control(TermView goal) {
  return goal.is(",", 2) || is_branching(goal);
}

}  // namespace surmise::prolog
