// The strongly connected components of a directed graph.
#pragma once

#include <cstdint>
#include <vector>

#include "base/lists.hpp"

namespace surmise::base {

/// The component of each node, numbered from 0 so that no edge leads to a higher number.
std::vector<std::uint32_t> strong_components(const IndexLists& successors);

}  // namespace surmise::base
