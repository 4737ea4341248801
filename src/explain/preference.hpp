// Why one example is preferred to another, level by level.
#pragma once

#include <string>

#include "explain/explainer.hpp"

namespace surmise::explain {

/// The ids by which users know the two examples.
struct PairNames {
  std::string left;
  std::string right;
};

/// Such as "attic < villa, bravely".
std::string describe(const task::Ordering& ordering, const PairNames& names);

/// In a pair of answer sets that settles the ordering, or else in the pair that comes closest to doing so.
Reason explain_ordering(const task::Task& task, const task::Ordering& ordering, const std::string& title,
                        const PairNames& names, const syntax::Program& hypothesis,
                        const base::Runtime& runtime);

/// Compares the best answer sets that fit two positive examples.
Reason explain_preference(const task::Task& task, std::size_t left, std::size_t right, const PairNames& names,
                          const syntax::Program& hypothesis, const base::Runtime& runtime);

}  // namespace surmise::explain
