// Strongly connected components against reachability.
#include "base/components.hpp"

#include <gtest/gtest.h>

#include <random>

namespace surmise::base {
namespace {

TEST(Components, JoinNodesThatReachEachOtherAndFollowTheEdges) {
  std::mt19937 random(1);
  for (std::uint32_t trial = 0; trial < 300; ++trial) {
    const std::uint32_t size = 1 + trial % 12;
    IndexLists graph;
    std::vector<std::uint32_t> reach(size);
    for (std::uint32_t node = 0; node < size; ++node) {
      std::vector<std::uint32_t> successors(random() % 4);
      reach[node] = 1U << node;
      for (std::uint32_t& next : successors) reach[node] |= 1U << (next = random() % size);
      graph.push_back(successors);
    }
    for (std::uint32_t via = 0; via < size; ++via) {
      for (std::uint32_t& set : reach) set |= (set >> via & 1) != 0 ? reach[via] : 0;
    }
    const std::vector<std::uint32_t> components = strong_components(graph);
    for (std::uint32_t a = 0; a < size; ++a) {
      for (std::uint32_t b = 0; b < size; ++b)
        ASSERT_EQ(components[a] == components[b], reach[a] == reach[b]);
      for (const std::uint32_t next : graph[a]) ASSERT_LE(components[next], components[a]);
    }
  }
}

}  // namespace
}  // namespace surmise::base
