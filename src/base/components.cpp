// Tarjan's algorithm, with a stack of its own so that a long path cannot overflow the real one.
#include "base/components.hpp"

#include <algorithm>

namespace surmise::base {

std::vector<std::uint32_t> strong_components(const IndexLists& successors) {
  constexpr std::uint32_t none = UINT32_MAX;
  struct Visit {
    std::uint32_t node;
    std::uint32_t depth;  ///< its place in `open`
    std::uint32_t next_edge;
  };
  std::vector<std::uint32_t> component(successors.size(), none);
  std::vector<std::uint32_t> lowest(successors.size(), none);  // the least depth that a node reaches
  std::vector<std::uint32_t> open;
  std::vector<Visit> path;
  std::uint32_t count = 0;
  const auto enter = [&](std::uint32_t node) {
    lowest[node] = static_cast<std::uint32_t>(open.size());
    path.push_back({node, lowest[node], 0});
    open.push_back(node);
  };
  for (std::uint32_t root = 0; root < successors.size(); ++root) {
    if (lowest[root] == none) enter(root);
    while (!path.empty()) {
      Visit& visit = path.back();
      if (visit.next_edge < successors[visit.node].size()) {
        const std::uint32_t next = successors[visit.node][visit.next_edge];
        if (lowest[next] == none) {
          enter(next);
          continue;
        }
        if (component[next] == none) lowest[visit.node] = std::min(lowest[visit.node], lowest[next]);
        ++visit.next_edge;
        continue;
      }
      if (lowest[visit.node] == visit.depth) {
        for (; open.size() > visit.depth; open.pop_back()) component[open.back()] = count;
        ++count;
      }
      path.pop_back();
    }
  }
  return component;
}

}  // namespace surmise::base
