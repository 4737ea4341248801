// Runs rounds of pricing, on one thread or on all. The threads share out the subtrees of the walk, and their
// columns are merged and sorted, so the response does not depend on their number.
#pragma once

#include <memory>
#include <vector>

#include "learn/pricing/pricer.hpp"
#include "space/parallel_walk.hpp"

namespace surmise::learn::pricing {

/// A *lane* is an index for scratch memory that no two running threads share.
class ParallelPricer {
 public:
  ParallelPricer(const Problem& problem, const base::Runtime& runtime);

  /// Prices on the calling thread alone.
  Response run_in(std::size_t lane, const Request& request);
  /// Prices on all threads, if the round is expected to take enough work.
  Response run(const Request& request, Work expected);

  CoverageTester& tester(std::size_t lane) { return pricer(lane).tester(); }
  space::RefinementOperator& refiner(std::size_t lane) { return walk_.lane(lane); }

 private:
  Pricer& pricer(std::size_t lane);
  std::size_t split_depth(Score cap) const;

  const Problem& problem_;
  const base::Budget& budget_;
  space::ParallelWalk walk_;
  std::vector<std::unique_ptr<Pricer>> pricers_;
};

}  // namespace surmise::learn::pricing
