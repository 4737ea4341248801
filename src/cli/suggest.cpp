// Options are more often half remembered than misspelt (--timeout for --time-limit), so likeness is the
// share of letter pairs that two words have in common, and not an edit distance.
#include "cli/suggest.hpp"

#include <algorithm>
#include <set>

namespace surmise::cli {
namespace {

constexpr double least_likeness = 0.4;

/// Unordered, so that swapped letters still match, and with a mark for each end of the word.
std::set<std::pair<char, char>> letter_pairs(const std::string& word) {
  const std::string marked = '^' + word.substr(std::min(word.find_first_not_of('-'), word.size())) + '$';
  std::set<std::pair<char, char>> pairs;
  for (std::size_t i = 1; i < marked.size(); ++i) pairs.insert(std::minmax(marked[i - 1], marked[i]));
  return pairs;
}

double likeness(const std::string& left, const std::string& right) {
  const auto ours = letter_pairs(left);
  const auto theirs = letter_pairs(right);
  const auto shared = std::ranges::count_if(ours, [&](const auto& pair) { return theirs.contains(pair); });
  return 2.0 * static_cast<double>(shared) / static_cast<double>(ours.size() + theirs.size());
}

}  // namespace

std::string suggest(const std::string& word, const std::vector<std::string>& names) {
  const auto best =
      std::ranges::max_element(names, {}, [&](const std::string& name) { return likeness(word, name); });
  if (best == names.end() || likeness(word, *best) < least_likeness) return "";
  return "; did you mean '" + *best + "'?";
}

}  // namespace surmise::cli
