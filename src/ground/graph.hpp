// Strongly connected components, found without recursion.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/budget.hpp"

namespace surmise::ground {

struct Edge {
  std::uint32_t from;
  std::uint32_t to;
};

/// The ends of the edges from each node, in the order in which they were given.
class Adjacency {
 public:
  Adjacency(std::uint32_t nodes, const std::vector<Edge>& edges, const base::Budget& budget);

  std::uint32_t size() const { return static_cast<std::uint32_t>(starts_.size() - 1); }
  std::span<const std::uint32_t> operator[](std::uint32_t node) const {
    return std::span(ends_).subspan(starts_[node], starts_[node + 1] - starts_[node]);
  }

 private:
  std::vector<std::uint32_t> starts_;
  std::vector<std::uint32_t> ends_;
};

/// The component of each node. No edge leads to a component with a higher number.
std::vector<std::uint32_t> strong_components(const Adjacency& graph, const base::Budget& budget);

}  // namespace surmise::ground
