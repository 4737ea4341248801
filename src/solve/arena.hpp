// Clauses of three or more literals, end to end in one array, so that propagation meets a clause's
// header and its literals in one cache line and refers to it with 30 bits.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "base/budget.hpp"
#include "solve/literal.hpp"

namespace surmise::solve {

using ClauseRef = std::uint32_t;

/// A view, valid until the arena grows.
class Clause {
 public:
  static constexpr std::uint32_t header_size = 3;

  explicit Clause(Lit* words) : words_(words) {}

  std::uint32_t size() const { return code(words_[0]); }
  /// The first two are watched.
  std::span<Lit> lits() const { return {words_ + header_size, size()}; }

  /// Where the last search for a literal to watch ended.
  std::uint32_t cursor() const { return code(words_[1]); }
  void set_cursor(std::uint32_t cursor) { words_[1] = static_cast<Lit>(cursor); }

  /// The fewest decision levels that a learned clause has spanned; 0 for a clause of the problem.
  std::uint32_t glue() const { return code(words_[2]) >> 2; }
  /// The reductions that it survives without taking part in another conflict: 0 to 2.
  std::uint32_t grace() const { return code(words_[2]) & 3; }
  void rate(std::uint32_t glue, std::uint32_t grace) { words_[2] = static_cast<Lit>(glue << 2 | grace); }

  bool is_garbage() const { return cursor() == 0; }
  void mark_garbage() { set_cursor(0); }

 private:
  Lit* words_;
};

class Arena {
 public:
  ClauseRef add(std::span<const Lit> lits, std::uint32_t glue) {
    if (words_.size() + lits.size() >= std::size_t{1} << 30) throw base::Interrupted(base::Limit::memory);
    const ClauseRef ref = end();
    words_.insert(words_.end(), {static_cast<Lit>(lits.size()), Lit{2}, Lit{}});
    words_.insert(words_.end(), lits.begin(), lits.end());
    (*this)[ref].rate(glue, 1);
    return ref;
  }

  Clause operator[](ClauseRef ref) { return Clause(words_.data() + ref); }
  ClauseRef next(ClauseRef ref) const { return ref + Clause::header_size + code(words_[ref]); }
  ClauseRef end() const { return static_cast<ClauseRef>(words_.size()); }

  /// Closes the gaps that garbage leaves, calling `moved(from, to)` for each clause that stays.
  template <class Moved>
  void compact(Moved moved) {
    ClauseRef to = 0;
    for (ClauseRef from = 0, after = 0; from < end(); from = after) {
      after = next(from);
      if ((*this)[from].is_garbage()) continue;
      if (to != from) std::copy(words_.begin() + from, words_.begin() + after, words_.begin() + to);
      moved(from, to);
      to += after - from;
    }
    words_.resize(to);
  }

 private:
  std::vector<Lit> words_;
};

}  // namespace surmise::solve
