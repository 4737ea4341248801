// What all the searches on one problem share.
#pragma once

#include <memory>

#include "learn/master/upper_bound.hpp"
#include "learn/pricing/parallel_pricer.hpp"

namespace surmise::learn::master {

struct SearchContext {
  SearchContext(const Problem& problem, const base::Runtime& runtime)
      : problem(problem),
        runtime(runtime),
        pricer(problem, runtime),
        rows(problem.conditions, CoveringRows::Kind::hard),
        upper(problem) {}

  const Problem& problem;
  base::Runtime runtime;
  pricing::ParallelPricer pricer;
  CoveringRows rows;
  UpperBound upper;
  /// The objective in which each goal is worth its penalty. It is made when it is first used.
  std::shared_ptr<const pricing::Objective> gains;
};

}  // namespace surmise::learn::master
