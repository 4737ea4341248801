// What lies behind a Grounder and a Grounding.
#pragma once

#include <memory>
#include <mutex>
#include <optional>
#include <unordered_set>
#include <vector>

#include "ground/catalog.hpp"
#include "ground/constants.hpp"
#include "ground/database.hpp"
#include "ground/grounder.hpp"
#include "ground/schedule.hpp"

namespace surmise::ground {

/// The predicates that `#show p/n.` selects, or nothing if all are shown.
using Selection = std::optional<std::vector<syntax::Signature>>;

struct Grounder::Prepared {
  syntax::Symbols& symbols;
  Constants constants;
  Catalog catalog{nullptr};
  Selection shown;
  std::vector<bool> varies;    ///< by predicate: whether an addition can change it
  Database shared;             ///< the predicates that do not vary
  bool has_externals = false;  ///< that are true or free

  // What each addition starts from.
  std::vector<Symbol> varying_facts;
  std::vector<Clause> clauses;
  std::vector<const Clause*> varying_clauses;
  std::vector<Component> varying_components;

  mutable std::mutex mentioned_mutex;
  mutable std::optional<std::unordered_set<Symbol>> mentioned;  ///< every function term, once asked for
};

struct Grounding::State {
  std::shared_ptr<const Grounder::Prepared> prepared;
  Catalog catalog;
  Selection shown;
  Database database;

  const Relation* find(syntax::Signature signature) const {
    const auto predicate = catalog.find(signature);
    return predicate ? database.find(*predicate) : nullptr;
  }
};

}  // namespace surmise::ground
