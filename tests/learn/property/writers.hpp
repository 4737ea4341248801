// A scenario as a task of each format, with a random bias.
#pragma once

#include <functional>
#include <set>

#include "learn/property/random_task.hpp"
#include "learn/property/scenario.hpp"

namespace surmise::test {

/// What the examples say of one context.
struct Labels {
  std::set<std::string> holding;  ///< of the observed atoms
  std::vector<std::string> all;
};

struct Style {
  bool negation = true;
  bool recursion = false;
  int invented = 0;
  int room = 0;  ///< added to the limits on variables and literals
  bool noisy = false;
  bool negative_examples = false;
  bool constraints = false;
  bool constants = false;
  bool comparisons = false;
  bool listed = false;
  bool scoring = false;
  bool nested = false;  ///< the body's atoms are terms of one predicate, and a head may have two modes
};

/// Each call with the same dice makes the same choices, whatever `wider` is. Without labels there is a
/// bias, and no more examples than the format needs.
struct Writing {
  const Scenario& scenario;
  const Style& style;
  const std::vector<Labels>& labels;
  Dice dice;
  bool wider = false;
};

TaskText write_competition(Writing writing);
TaskText write_ilasp(Writing writing);
TaskText write_fastlas(Writing writing);
TaskText write_popper(Writing writing);
TaskText write_xhail(Writing writing);

}  // namespace surmise::test
