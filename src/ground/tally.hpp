// One ground aggregate: the values that it may take, and the literal that says a guard holds.
#pragma once

#include <map>
#include <set>
#include <span>
#include <vector>

#include "base/runtime.hpp"
#include "ground/clause.hpp"
#include "ground/emitter.hpp"
#include "ground/saturation.hpp"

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

  /// Valid as long as this is. The bindings say what becomes of a sum outside 32 bits.
  std::span<const Symbol> values(Bindings& bindings);
  /// There is one bound for each guard.
  Literal satisfies(std::span<const Symbol> bounds);
  /// About how many steps a call of `satisfies` takes.
  std::int64_t effort() const { return std::ssize(inputs_) + std::ssize(candidates_) + 1; }

 private:
  /// A value to compare with. A number stands for itself plus `carry`.
  struct Bound {
    Symbol term;
    Weight carry = 0;
  };

  bool is_extremum() const;
  void add_implications(const std::vector<Entry>& entries);
  void add_candidates(const std::vector<Entry>& entries);
  void add_summands(const std::vector<Entry>& entries);
  void list_sums(Bindings& bindings);
  void list_extrema();
  Literal guard(syntax::Relation relation, Bound bound);
  Literal saturated_guard(syntax::Relation relation, Bound bound, Saturation& saturation);
  bool asks_for_more(syntax::Relation relation) const;
  std::vector<Literal> candidates_beyond(Symbol bound, bool strictly) const;
  Weight needed_weight(Bound bound, bool strictly) const;
  Literal reaches(Bound bound, bool strictly);
  Literal lies(bool beyond, Bound bound, bool strictly, Saturation& saturation);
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
  std::set<Weight> carries_;  ///< the amounts that the sums among `values_` lost by wrapping
};

}  // namespace surmise::ground
