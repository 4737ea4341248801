// A learned predicate whose rules read only given relations, evaluated a row at a time. Most cores are
// dismissed after a look at a few rows, long before their whole extension could be listed.
#pragma once

#include <deque>
#include <vector>

#include "learn/invention/definitions.hpp"

namespace surmise::learn::invention {

/// For one thread, and for a bias with guards. Keeps its memory from one definition to the next.
class LazyRelation final : public join::Relation {
 public:
  LazyRelation(const pricing::CoverageTester& tester, std::size_t arity, const base::Budget& budget);
  ~LazyRelation() override;

  /// Takes the core's rules for the predicate.
  void define(const Definitions& definitions, std::size_t predicate);

  const join::Index& index(join::ColumnSet given, join::ColumnSet wanted) const override;
  float fanout(join::ColumnSet given, std::size_t wanted_column) const override;

 private:
  class Lookup;

  const pricing::CoverageTester& tester_;
  const base::Budget& budget_;
  Definitions rules_;
  mutable std::vector<std::unique_ptr<Lookup>> lookups_;
  mutable std::size_t lookups_in_use_ = 0;
};

}  // namespace surmise::learn::invention
