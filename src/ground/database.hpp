// What grounding has produced so far: a relation for each predicate, and the ground rules.
#pragma once

#include <memory>
#include <vector>

#include "ground/clause.hpp"
#include "ground/program.hpp"
#include "ground/relation.hpp"

namespace surmise::ground {

struct Database {
  /// The tuple that an atom stands for; `no_row` if the grounder made the atom up.
  struct Origin {
    Predicate predicate = 0;
    Row row = no_row;
  };

  /// Holds the relations that all additions share. None of them is also among `relations`.
  const Database* base = nullptr;
  std::vector<std::shared_ptr<Relation>> relations;  ///< by predicate; null while there is no tuple
  Program program;                                   ///< starts as a copy of the base's
  std::vector<Origin> origins;                       ///< by atom

  /// Null if there is no tuple.
  const Relation* find(Predicate predicate) const {
    if (predicate < relations.size() && relations[predicate]) return relations[predicate].get();
    return base ? base->find(predicate) : nullptr;
  }

  Relation& relation(Predicate predicate, std::size_t arity) {
    if (predicate >= relations.size()) relations.resize(predicate + 1);
    if (!relations[predicate]) relations[predicate] = std::make_shared<Relation>(arity);
    return *relations[predicate];
  }
};

}  // namespace surmise::ground
