// How far a candidate may go on one example before it has passed the step limit. Many candidates never end,
// and each costs its whole allowance, so a small example gets a small one. The status of a result holds for
// the programs that keep within it, so these numbers are part of the claim, and docs/popper.md states them.
#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>

#include "base/budget.hpp"
#include "task/task.hpp"

namespace surmise::learn::topdown {

struct Allowance {
  std::int64_t steps = 0;    ///< calls of learned predicates, and answers that are handed to them
  std::int64_t rows = 0;     ///< that bodies join, from calls of the background with several answers
  std::int64_t symbols = 0;  ///< in one value that the background gives
};

/// Counts the symbols of terms. Candidates build terms from known parts, so it remembers each compound.
class TermSizes {
 public:
  explicit TermSizes(const syntax::Symbols& symbols) : symbols_(symbols) {}

  /// Counts no further than this.
  static constexpr std::uint32_t most = 1U << 29;

  std::uint32_t of(syntax::Symbol term);
  void clear() { known_.clear(); }
  std::size_t size() const { return known_.size(); }

 private:
  const syntax::Symbols& symbols_;
  std::unordered_map<syntax::Symbol, std::uint32_t> known_;
  std::vector<syntax::Symbol> waiting_;
};

class Allowances {
 public:
  /// The task must have a Prolog background. Without recursion, values cannot grow without end.
  Allowances(const task::Task& task, bool is_recursive, const base::Budget& budget);

  Allowance of(syntax::Symbol example);

 private:
  std::int64_t greatest_number(syntax::Symbol example);

  const syntax::Symbols& symbols_;
  std::int64_t scale_;
  bool is_recursive_;
  base::Ticker ticker_;
  TermSizes sizes_;
  std::int64_t facts_ = 0;
  std::int64_t largest_fact_ = 0;
};

}  // namespace surmise::learn::topdown
