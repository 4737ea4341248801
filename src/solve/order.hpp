// Which variable to decide next (VSIDS). Variables gain activity in conflicts, and each conflict
// counts for more than the last, which keeps the search where the contradictions are.
#pragma once

#include <cstdint>
#include <vector>

#include "solve/literal.hpp"

namespace surmise::solve {

/// A heap of variables by activity, the lower number first among equals. Variables that no conflict
/// has touched stay out of it and are taken in order, so an easy problem pays nothing for the heap.
class Order {
 public:
  void add_variable() { entries_.emplace_back(); }
  /// Precondition: the variable is assigned.
  void bump(Var var);
  void decay() { increment_ *= 1 / 0.95; }

  /// Makes a variable that has lost its value eligible again.
  void restore(Var var) {
    if (entries_[var].activity == 0) {
      if (var < first_untouched_) first_untouched_ = var;
    } else if (entries_[var].position == absent) {
      insert(var);
    }
  }

  /// Removes the most active variable, which may have a value. Precondition: some variable has none.
  Var pop();

 private:
  static constexpr std::uint32_t absent = UINT32_MAX;

  struct Entry {
    double activity = 0;
    std::uint32_t position = absent;
  };

  bool before(Var a, Var b) const {
    return entries_[a].activity > entries_[b].activity ||
           (entries_[a].activity == entries_[b].activity && a < b);
  }
  void insert(Var var);
  void place(Var var, std::uint32_t position);
  void sift_up(Var var, std::uint32_t position);
  void sift_down(Var var);

  std::vector<Entry> entries_;
  std::vector<Var> heap_;
  Var first_untouched_ = 1;
  double increment_ = 1;
};

}  // namespace surmise::solve
