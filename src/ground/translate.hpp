// The terms and literals of one rule as expressions and goals, free of pools and intervals.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "base/runtime.hpp"
#include "ground/catalog.hpp"
#include "ground/clause.hpp"
#include "ground/constants.hpp"

namespace surmise::ground {

/// What lowering reads, and what it adds to.
struct Compilation {
  syntax::Symbols& symbols;
  const Constants& constants;
  const base::Runtime& runtime;
  Catalog& catalog;
  std::vector<Clause>& clauses;
  Overflow overflow;
};

/// Counts through the ways to pick one term from each pool that a translation meets.
class Odometer {
 public:
  std::size_t pick(std::size_t count) {
    if (next_ == wheels_.size()) wheels_.push_back({0, count});
    return wheels_[next_++].position;
  }

  /// Prepares the next pass. Returns false after the last.
  bool advance() {
    next_ = 0;
    while (!wheels_.empty() && ++wheels_.back().position == wheels_.back().count) wheels_.pop_back();
    return !wheels_.empty();
  }

 private:
  struct Wheel {
    std::size_t position;
    std::size_t count;
  };
  std::vector<Wheel> wheels_;
  std::size_t next_ = 0;
};

/// The body of a rule, or the condition of an element, under translation.
struct Scope {
  Odometer* pools;
  Variable first_local = 0;  ///< those before it are bound from outside
  std::map<syntax::Name, Variable> names;
  std::vector<Goal> goals;
};

Goal comparison_goal(Expression left, syntax::Relation relation, Expression right);
/// `not goal`
Goal negation(Goal goal);

class Translator {
 public:
  explicit Translator(const Compilation& compilation)
      : compilation_(compilation),
        folder_(compilation.symbols, compilation.runtime.warnings, compilation.overflow) {}

  /// A scope that sees the variables of `outer`, and has no goals yet.
  Scope nested(const Scope& outer, Odometer& pools) const { return {&pools, variable_count(), outer.names}; }

  /// An interval becomes a variable, and a goal of the scope.
  Expression term(const syntax::Term& term, Scope& scope);
  /// Leaves the literal's own goal for the caller to place.
  Goal literal(const syntax::Literal& literal, Scope& scope);
  /// Moves each operation into a goal of the scope, so that what is left can be matched.
  void hoist_operations(std::vector<Expression>& terms, Scope& scope);
  /// Adds the goal to the scope.
  void require(Goal goal, Scope& scope);
  void require(const std::vector<syntax::Literal>& condition, Scope& scope);

  /// Throws InputError if a variable is unsafe.
  Query query(const Scope& scope, std::vector<Expression> outputs, std::vector<Variable> kept = {}) const;

  Variable variable_count() const { return static_cast<Variable>(variables_.size()); }

 private:
  struct Origin {
    std::optional<syntax::Name> name;
    bool is_anonymous = false;
    base::Location location;
  };

  Expression add_variable(Origin origin);
  Expression compound(const syntax::Term& term, Scope& scope);
  Goal atom(const syntax::Term& term, Scope& scope);
  bool has_anonymous(const Expression& term) const;
  void project(Goal& goal);
  void abstract(std::vector<Expression>& terms, std::vector<Expression>& parameters,
                std::vector<Expression>& arguments);

  const Compilation& compilation_;
  Bindings folder_;
  std::vector<Origin> variables_;
};

}  // namespace surmise::ground
