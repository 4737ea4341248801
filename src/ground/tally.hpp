// One ground aggregate: the values that it may take, and the literal that says a guard holds.
#pragma once

#include <map>
#include <span>
#include <vector>

#include "base/runtime.hpp"
#include "ground/clause.hpp"
#include "ground/emitter.hpp"

namespace surmise::ground {

class Tally {
 public:
  /// A distinct tuple. For a conditional literal, an instance of the condition.
  struct Entry {
    Symbol weight;  ///< `Symbol::none` for the empty tuple
    Literal holds;
    Literal consequence;
  };

  Tally(const Aggregate& aggregate, const std::vector<Entry>& entries, syntax::Symbols& symbols,
        Emitter& emitter, const base::Runtime& runtime);

  /// In the order of terms. Valid as long as this is.
  std::span<const Symbol> values();
  /// There is one bound for each guard.
  Literal satisfies(std::span<const Symbol> bounds);
  /// About how many steps a call of `satisfies` takes.
  std::int64_t effort() const { return std::ssize(inputs_) + std::ssize(candidates_) + 1; }

 private:
  bool is_extremum() const;
  void add_implications(const std::vector<Entry>& entries);
  void add_candidates(const std::vector<Entry>& entries);
  void add_summands(const std::vector<Entry>& entries);
  void list_sums();
  void list_extrema();
  Literal guard(syntax::Relation relation, Symbol bound);
  Literal reaches(Symbol bound, bool strictly);
  Literal sum_reaches(Weight bound);
  bool is_beyond(Symbol value, Symbol bound, bool strictly) const;

  const Aggregate& aggregate_;
  syntax::Symbols& symbols_;
  Emitter& emitter_;
  const base::Runtime& runtime_;

  /// Whether more tuples make the value less. Then `offset_` and the weights have their signs turned.
  bool falls_ = false;
  bool has_both_signs_ = false;
  Weight offset_ = 0;                      ///< the sum when none of `summands_` holds
  std::vector<WeightedLiteral> summands_;  ///< with positive weights
  std::vector<WeightedLiteral> inputs_;    ///< the open tuples, as they were given
  std::map<Weight, Literal> thresholds_;
  std::vector<Entry> candidates_;  ///< for an extremum
  Literal implied_ = always;       ///< for a conditional literal
  std::vector<Symbol> values_;
};

}  // namespace surmise::ground
