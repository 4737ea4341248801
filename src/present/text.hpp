// Pieces of sentences.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace surmise::present {

/// "a, b and 7 more": up to `most` of the first `items` of `total`.
std::string abridged(const std::vector<std::string>& items, std::size_t most, std::size_t total);

}  // namespace surmise::present
