// Tarjan's algorithm on an explicit stack.
#include "ground/graph.hpp"

#include <algorithm>
#include <numeric>

namespace surmise::ground {

Adjacency::Adjacency(std::uint32_t nodes, const std::vector<Edge>& edges, const base::Budget& budget) {
  budget.expect((edges.size() + nodes) * sizeof(std::uint32_t));
  starts_.resize(nodes + 1);
  ends_.resize(edges.size());
  base::Ticker ticker(budget);
  for (const Edge& edge : edges) ++starts_[edge.from];
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  for (auto edge = edges.rbegin(); edge != edges.rend(); ++edge) {
    ticker.tick();
    ends_[--starts_[edge->from]] = edge->to;
  }
}

std::vector<std::uint32_t> strong_components(const Adjacency& graph, const base::Budget& budget) {
  struct Visit {
    std::uint32_t node;
    std::uint32_t order;
    std::uint32_t next_edge = 0;
  };
  constexpr std::uint32_t none = UINT32_MAX;
  std::vector<std::uint32_t> component(graph.size(), none);
  std::vector<std::uint32_t> lowest(graph.size(), none);  // the earliest unassigned node that it reaches
  std::vector<std::uint32_t> unassigned;
  std::vector<Visit> path;
  std::uint32_t entered = 0;
  std::uint32_t components = 0;
  base::Ticker ticker(budget);
  const auto enter = [&](std::uint32_t node) {
    lowest[node] = entered;
    path.push_back({node, entered++});
    unassigned.push_back(node);
  };
  for (std::uint32_t root = 0; root < graph.size(); ++root) {
    if (lowest[root] == none) enter(root);
    while (!path.empty()) {
      ticker.tick();
      Visit& visit = path.back();
      if (visit.next_edge < graph[visit.node].size()) {
        const std::uint32_t next = graph[visit.node][visit.next_edge];
        if (lowest[next] == none) {
          enter(next);
          continue;
        }
        if (component[next] == none) lowest[visit.node] = std::min(lowest[visit.node], lowest[next]);
        ++visit.next_edge;
        continue;
      }
      if (lowest[visit.node] == visit.order) {
        for (; component[visit.node] == none; unassigned.pop_back())
          component[unassigned.back()] = components;
        ++components;
      }
      path.pop_back();
    }
  }
  return component;
}

}  // namespace surmise::ground
