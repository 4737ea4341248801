// A learned predicate whose rules read only given relations, evaluated a row at a time. Most cores are
// dismissed after a look at a few rows, long before their whole extension could be listed.
#pragma once

#include <deque>
#include <vector>

#include "learn/cores/core_rules.hpp"

namespace surmise::learn {

/// For one thread, and for a bias with guards. Keeps its memory from one definition to the next.
class View final : public Relation {
 public:
  View(const Prober& prober, std::size_t arity, const base::Budget& budget);
  ~View() override;

  /// Takes the core's rules for the predicate.
  void define(const Core& core, std::size_t predicate);

  const Index& index(ColumnSet given, ColumnSet wanted) const override;
  float fanout(ColumnSet given, std::size_t wanted_column) const override;

 private:
  class Lookup;

  const Prober& prober_;
  const base::Budget& budget_;
  Core rules_;
  mutable std::vector<std::unique_ptr<Lookup>> lookups_;
  mutable std::size_t lookups_in_use_ = 0;
};

}  // namespace surmise::learn
