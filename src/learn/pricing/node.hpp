// What pricing knows of one partial rule on the path that it is walking.
#pragma once

#include "learn/pricing/witnesses.hpp"

namespace surmise::learn::pricing {

struct Node {
  Score dual_value = 0;      ///< of the rows that the rule meets
  Score ceiling = infinity;  ///< An extension that costs more is no better than a rule on the path.
  Score limit = 0;           ///< the most that a wanted extension can cost, leaving the request's cap aside
  bool reads_learned = false;
  VariableSet awaited = 0;  ///< If this is not empty, the next literal must use one of these variables.
  VariableSet unbound = 0;  ///< the variables that lack a value, or that cannot fill an input slot yet
  Witnesses witnesses;
  /// Near the top of the tree only one thread visits the leaves. They have witnesses of their own, so that
  /// those which are handed down, and with them the work, are the same for any number of threads.
  Witnesses leaf_witnesses;
};

}  // namespace surmise::learn::pricing
