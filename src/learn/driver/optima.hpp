// Lists further optimal hypotheses, by learning again without some rules.
//
// Any other optimum either holds all the rules of a known one, and is then not looked for, or
// lacks one of them. So the space is searched anew without each of those rules in turn, and so on from each
// optimum found, as in Reiter's tree of hitting sets (1987). A branch ends where the least score is higher.
// Every search serves, as each one knows the filter on rules.
#pragma once

#include <vector>

#include "learn/driver/learn.hpp"

namespace surmise::learn::driver {

struct Optima {
  std::vector<Hypothesis> others;
  bool is_complete = false;  ///< Every optimal hypothesis is listed, or holds a listed one.
};

/// Does nothing unless `first` is optimal. What it has found stays in `optima` if it throws Interrupted.
void list_optima(const task::Task& task, const Result& first, const Options& options, Optima& optima,
                 const Control& control, const base::Runtime& runtime);

}  // namespace surmise::learn::driver
