// Runs passes, on one thread or on all.
#pragma once

#include <memory>
#include <vector>

#include "learn/pricing/pricer.hpp"
#include "space/parallel_walk.hpp"

namespace surmise::learn::pricing {

class ParallelPricer {
 public:
  ParallelPricer(const Problem& problem, const base::Runtime& runtime);

  /// On one thread, with the scratch of a lane that no other thread is using.
  Response run_in(std::size_t lane, const Request& pass);
  /// On all threads, if the pass is expected to be long enough. The harvest is the same either way.
  Response run(const Request& pass, Work expected);

  std::uint64_t rules_tried() const;
  CoverageTester& tester(std::size_t lane) { return pricer(lane).tester(); }
  space::ParallelWalk& walk() { return walk_; }

 private:
  Pricer& pricer(std::size_t lane);

  const Problem& problem_;
  const base::Budget& budget_;
  space::ParallelWalk walk_;
  std::vector<std::unique_ptr<Pricer>> pricers_;
};

}  // namespace surmise::learn::pricing
