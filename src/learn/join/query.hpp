// Answers a rule body as a join, in the manner of generic join (Ngo, Ré and Rudra, 2013). It binds one
// variable at a time, to the intersection of the rows that the literals offer for it, so nothing is grounded
// and the last variable costs a few word operations. Two techniques keep the independent parts of a body from
// multiplying.
//
// `backjumping` is graph-based backjumping (Dechter, 1990). Each level reports the earlier variables that its
// outcome depends on. If a level's own variable is not among them, its other values would give the same
// outcome, and are skipped.
//
// `join_caching` applies where all the remaining levels depend on one earlier variable, the *separator*.
// Whether they have a solution is then a function of that variable's value, and is kept until the next plan.
// It is used only where the caller asks whether a solution exists, and a kept success only where the caller
// does not need the solution itself. A value that an equation has computed and that no table holds has no
// number of its own, and is never cached.
#pragma once

#include <bit>
#include <vector>

#include "base/budget.hpp"
#include "learn/control.hpp"
#include "learn/join/relation.hpp"
#include "learn/join/values.hpp"
#include "space/partial_rule.hpp"

namespace surmise::learn::join {

using space::Variable;
using space::VariableSet;

constexpr VariableSet only(Variable variable) {
  return VariableSet{1} << variable;
}

constexpr VariableSet first_variables(std::size_t count) {
  return (VariableSet{1} << count) - 1;
}

class Query {
 public:
  /// A variable that no query has.
  static constexpr Variable nothing = 31;

  Query(const space::Grammar& grammar, const Values& values, const Control& control,
        const base::Budget& budget)
      : grammar_(grammar), values_(values), tuning_(control.tuning()), control_(control), ticker_(budget) {}

  void clear();
  /// `arguments` leave out the world. In a negated atom, `nothing` matches any value.
  void add(const Relation& relation, std::span<const Variable> arguments, bool negated = false);
  void add_comparison(const space::Placed& literal);
  /// Orders the variables that are not `given`, with `last` late if that costs little. Each needs a
  /// positive atom or an equation to give it values.
  void plan(VariableSet given, Variable last = nothing);

  /// The variable that is bound last, and so a block at a time; `nothing` if all are given.
  Variable innermost() const { return levels_.empty() ? nothing : levels_.back().variable; }
  /// How many levels all searches so far have entered, which measures their work.
  std::int64_t steps() const { return steps_; }

  /// Whether the given variables can be extended to a solution, which is then left in `binding`.
  bool exists(Binding& binding) {
    return each(binding, 0, [](Variable, Block) { return false; });
  }

  /// Like `exists`, but need not leave a solution in `binding`, and so can answer from its cache.
  bool succeeds(Binding& binding) {
    needs_solution_ = false;
    const bool found = exists(binding);
    needs_solution_ = true;
    return found;
  }

  /// Calls `take(variable, block)` for solutions that among them have every combination of values of
  /// the `outputs`, some perhaps more than once. A call stands for `binding` with each of the block's
  /// values in `variable`, or for `binding` alone if that is `nothing`. Stops when `take` returns
  /// false, and returns whether it did.
  template <class Take>
  bool each(Binding& binding, VariableSet outputs, Take&& take) {
    for (std::size_t i = 0; i < check_count_; ++i) {
      const Source& check = sources_[i];
      if (contains(check.index->row(binding, check.keys.data()), binding[check.variable]) == check.negated) {
        return false;
      }
    }
    if (!comparisons_hold(0, given_comparisons_, binding)) return false;
    if (levels_.empty()) return !take(nothing, Block{1, 0});
    return descend(0, binding, outputs, take) == stopped;
  }

 private:
  struct Atom {
    const Relation* relation;
    std::array<Variable, most_columns> arguments;
    VariableSet variables;
    bool negated;
  };
  struct Source {
    const Index* index;
    std::array<std::uint8_t, most_columns> keys;
    Variable variable;
    bool negated;
    Row row;
  };
  struct Level {
    Variable variable;
    VariableSet depends;  ///< the earlier variables that decide its values
    std::uint32_t first_source, end_source;
    std::uint32_t first_comparison, end_comparison;
    bool computed;  ///< by its first comparison
    /// The one earlier variable that this level and the later ones depend on, if they have just one.
    Variable separator;
  };

  static constexpr VariableSet stopped = ~VariableSet{0};

  Source source_of(const Atom& atom, VariableSet bound, Variable variable) const;
  Variable choose(VariableSet bound, Variable last) const;
  bool computes(const space::Placed& comparison, VariableSet bound, Variable variable) const;
  void add_level(Variable variable, VariableSet bound);
  void find_separators();
  bool holds(const space::Placed& comparison, const Binding& binding);
  bool comparisons_hold(std::size_t first, std::size_t end, const Binding& binding) {
    while (first < end && holds(comparisons_[first], binding)) ++first;
    return first == end;
  }
  bool compute(const Level& level, Binding& binding);
  std::span<const syntax::Symbol> slots_of(const space::Placed& comparison, const Binding& binding,
                                           Variable unknown);

  /// Like `descend`, but remembers where each value of the level's separator has led.
  template <class Take>
  VariableSet enter(std::size_t depth, Binding& binding, VariableSet outputs, Take& take) {
    const Variable separator = levels_[depth].separator;
    if (separator == nothing || outputs != 0 || binding[separator] >= values_.size())
      return descend(depth, binding, outputs, take);
    std::uint64_t& outcome = outcomes_[depth][binding[separator]];
    if (outcome == plans_ * 2 && control_.use(Technique::join_caching)) return only(separator);
    if (outcome == plans_ * 2 + 1 && !needs_solution_ && control_.use(Technique::join_caching))
      return stopped;
    const VariableSet reasons = descend(depth, binding, outputs, take);
    outcome = plans_ * 2 + (reasons == stopped ? 1 : 0);
    return reasons;
  }

  /// Binds the variables from this level on. Returns `stopped` if `take` has asked to stop. Otherwise it
  /// returns a set of earlier variables, at least one of which must change before anything new can be found.
  template <class Take>
  VariableSet descend(std::size_t depth, Binding& binding, VariableSet outputs, Take& take) {
    ticker_.tick();
    ++steps_;
    const Level& level = levels_[depth];
    const std::span sources(sources_.data() + level.first_source, sources_.data() + level.end_source);
    const Source* driver = nullptr;
    for (Source& source : sources) {
      source.row = source.index->row(binding, source.keys.data());
      if (source.negated) continue;
      if (source.row.empty()) return level.depends;
      if (!driver || source.row.size() < driver->row.size()) driver = &source;
    }
    Block single;
    Row candidates = driver ? driver->row : Row();
    if (level.computed) {
      if (!compute(level, binding)) return level.depends;
      single = {std::uint64_t{1} << binding[level.variable] % 64, binding[level.variable] / 64};
      candidates = Row(&single, 1);
      driver = nullptr;
    }

    const VariableSet own = only(level.variable);
    const bool last = depth + 1 == levels_.size();
    const bool in_bulk = last && level.first_comparison == level.end_comparison && (outputs & own) != 0;
    VariableSet reasons = level.depends;
    for (Block block : candidates) {
      for (const Source& source : sources) {
        if (&source == driver) continue;
        block.bits &= word_of(source.row, block.word) ^ (source.negated ? ~std::uint64_t{0} : 0);
      }
      if (in_bulk && block.bits != 0) {
        if (!take(level.variable, block)) return stopped;
        reasons |= outputs & ~own;
        continue;
      }
      for (; block.bits != 0; block.bits &= block.bits - 1) {
        binding[level.variable] = block.word * 64 + std::countr_zero(block.bits);
        if (!comparisons_hold(level.first_comparison + level.computed, level.end_comparison, binding))
          continue;
        const VariableSet below = !last                        ? enter(depth + 1, binding, outputs, take)
                                  : take(nothing, Block{1, 0}) ? outputs
                                                               : stopped;
        if (below == stopped || ((below & own) == 0 && control_.use(Technique::backjumping))) return below;
        reasons |= below & ~own;
      }
    }
    return reasons;
  }

  const space::Grammar& grammar_;
  const Values& values_;
  const Tuning& tuning_;
  LocalControl control_;
  base::Ticker ticker_;
  std::int64_t steps_ = 0;

  std::vector<Atom> atoms_;
  std::vector<space::Placed> comparisons_;  ///< once planned, in the order in which they are tested
  VariableSet variables_ = 0;

  std::vector<Source> sources_;  ///< first those of the atoms that the given variables decide
  std::size_t check_count_ = 0;
  std::size_t given_comparisons_ = 0;
  std::vector<Level> levels_;
  std::uint64_t plans_ = 0;
  /// By level and value: twice the plan in which it was tried, and one more if it led to a solution.
  std::array<std::vector<std::uint64_t>, world_variable + 1> outcomes_;
  bool needs_solution_ = true;
  std::array<syntax::Symbol, task::most_variables> computed_{};  ///< for variables bound to `outside`
  std::array<syntax::Symbol, task::most_slots> slots_{};
};

}  // namespace surmise::learn::join
