// The small language that every rule is lowered to: one head atom at most, and a conjunction of goals.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "ground/expression.hpp"
#include "ground/program.hpp"

namespace surmise::ground {

/// An index into a Catalog.
using Predicate = std::uint32_t;

struct Aggregate;
class PlanCache;

struct Goal {
  enum class Kind : std::uint8_t {
    atom,        ///< `predicate` of `terms`; those of a positive one are free of operations
    comparison,  ///< `terms[0] relation terms[1]`
    range,       ///< `terms[0] = terms[1]..terms[2]`
    aggregate,   ///< `terms` are the bounds of its guards
  };

  Kind kind = Kind::atom;
  syntax::Sign sign = syntax::Sign::positive;
  syntax::Relation relation = syntax::Relation::equal;
  Predicate predicate = 0;
  std::vector<Expression> terms;
  std::shared_ptr<const Aggregate> aggregate;
  base::Location location;

  bool is_positive_atom() const { return kind == Kind::atom && sign == syntax::Sign::positive; }
};

/// Asks for the values of `outputs` under each binding that may satisfy the goals.
struct Query {
  std::vector<Goal> goals;
  std::vector<Expression> outputs;
  std::vector<Variable> given;  ///< bound from outside
  std::vector<Variable> kept;   ///< their values matter to the caller, as those of the outputs do
  std::uint32_t variable_count = 0;
  std::shared_ptr<PlanCache> plans;
};

struct Aggregate {
  struct Element {
    Query query;  ///< its outputs are the tuple, padded to the longest, and then its length
    bool is_consequence = false;
  };

  /// Absent for a conditional literal: each tuple of its condition must be one of a consequence too.
  std::optional<syntax::AggregateFunction> function;
  std::vector<Element> elements;
  std::vector<syntax::Relation> guards;
  std::vector<Variable> globals;  ///< those of the enclosing clause that the elements use
  base::Location location;
};

/// What the clauses that one disjunction is shifted to have in common.
struct DisjunctiveRule {
  struct Disjunct {
    Predicate predicate = 0;
    Query query;  ///< of the condition; it outputs the atom's arguments, and keeps the atom's variables
  };

  Query body;  ///< with the negation of each disjunct that is no atom
  std::vector<Disjunct> disjuncts;
};

struct Clause {
  RuleKind kind = RuleKind::normal;
  Predicate head = 0;  ///< unused in a constraint
  Query body;          ///< its outputs are the head's arguments
  /// Set if the clause is part of a shifted disjunction; `body.kept` then tells its instances apart.
  std::shared_ptr<const DisjunctiveRule> disjunction;
  syntax::External external = syntax::External::none;
  base::Location location;  ///< of the rule that it was lowered from
};

/// Visits the goals on atoms, those within aggregates included.
template <class Visit>
void for_each_atom(const Goal& goal, const Visit& visit) {
  if (goal.kind == Goal::Kind::atom) visit(goal);
  if (goal.kind != Goal::Kind::aggregate) return;
  for (const Aggregate::Element& element : goal.aggregate->elements) {
    for (const Goal& inner : element.query.goals) {
      if (inner.kind == Goal::Kind::atom) visit(inner);
    }
  }
}

}  // namespace surmise::ground
