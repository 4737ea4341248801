// Runs passes, on one thread or on all.
#pragma once

#include <memory>
#include <vector>

#include "learn/search/sieve.hpp"
#include "space/walkers.hpp"

namespace surmise::learn {

class Searcher {
 public:
  Searcher(const Problem& problem, const base::Runtime& runtime);

  /// On one thread, with the scratch of a lane that no other thread is using.
  Harvest run_in(std::size_t lane, const Pass& pass);
  /// On all threads, if the pass is expected to be long enough. The harvest is the same either way.
  Harvest run(const Pass& pass, Work expected);

  std::uint64_t rules_tried() const;
  Prober& prober(std::size_t lane) { return sieve(lane).prober(); }
  space::Walkers& walkers() { return walkers_; }

 private:
  Sieve& sieve(std::size_t lane);

  const Problem& problem_;
  const base::Budget& budget_;
  space::Walkers walkers_;
  std::vector<std::unique_ptr<Sieve>> sieves_;
};

}  // namespace surmise::learn
