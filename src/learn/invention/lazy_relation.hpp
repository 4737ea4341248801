// `lazy_relations` evaluates a learned predicate a row at a time, when pricing asks for the row. Most sets of
// definitions are dismissed after a look at a few rows, long before their whole model could be listed.
//
// It applies where every definition is plain, so that a row is the union of what each rule's body gives and
// no fixpoint is needed, and where none is observed, so that nothing else needs the whole model. It also
// needs guards, which give each variable values whichever columns the asker has bound.
#pragma once

#include <deque>
#include <vector>

#include "learn/invention/definitions.hpp"

namespace surmise::learn::invention {

/// Each thread has its own. It keeps its memory from one set of definitions to the next.
class LazyRelation final : public join::Relation {
 public:
  LazyRelation(const compile::BodyWriter& writer, std::size_t arity, const base::Budget& budget);
  ~LazyRelation() override;

  /// Takes those of the definitions that are for this predicate, and forgets all rows.
  void define(const Definitions& definitions, std::size_t predicate);

  const join::Index& index(join::ColumnSet given, join::ColumnSet wanted) const override;
  float fanout(join::ColumnSet given, std::size_t wanted_column) const override;

 private:
  class Lookup;

  const compile::BodyWriter& writer_;
  const base::Budget& budget_;
  Definitions rules_;
  mutable std::vector<std::unique_ptr<Lookup>> lookups_;
  mutable std::size_t lookups_in_use_ = 0;
};

}  // namespace surmise::learn::invention
