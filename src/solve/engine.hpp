// Conflict-driven search over clauses, weight constraints and positive loops. It knows nothing of
// rules: translate.cpp states a program in these terms. Each technique has the file of its name.
#pragma once

#include <cassert>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "base/budget.hpp"
#include "solve/arena.hpp"
#include "solve/literal.hpp"
#include "solve/minimality.hpp"
#include "solve/order.hpp"
#include "solve/restart.hpp"
#include "solve/unfounded.hpp"

namespace surmise::solve {

enum class Verdict { satisfiable, unsatisfiable, undecided };

constexpr std::int64_t no_conflict_limit = std::numeric_limits<std::int64_t>::max();

/// Adding anything takes back all decisions, and so the last model. After an Interrupted, an engine
/// may only be destroyed.
class Engine {
 public:
  explicit Engine(const base::Budget& budget);

  /// Its first decision makes the returned literal false.
  Lit add_variable();
  void add_clause(std::span<const Lit> lits);
  void add_clause(std::initializer_list<Lit> lits) { add_clause(std::span(lits.begin(), lits.size())); }
  /// If `condition` holds, `sum` is at least `bound`.
  void add_at_least(Sum sum, Weight bound, Lit condition = Lit::truth);
  /// If `condition` holds, `sum` is at most `bound`.
  void add_at_most(Sum sum, Weight bound, Lit condition = Lit::truth);
  /// Makes `sum` the one sum that `limit_objective` bounds, again and again.
  void set_objective(Sum sum);
  /// Precondition: `bound` is no more than the last one.
  void limit_objective(Weight bound);
  /// Takes back all decisions, and draws the consequences that need none. Returns false if they contradict.
  bool propagate_facts();
  Unfounded& loops() { return loops_; }
  Minimality& head_cycles() { return head_cycles_; }
  /// The next decision on its variable makes `lit` true.
  void prefer(Lit lit) { phases_[var_of(lit)] = targets_[var_of(lit)] = lit; }

  /// Undecided means that `conflict_limit` more conflicts were not enough.
  Verdict solve(std::span<const Lit> assumptions = {}, std::int64_t conflict_limit = no_conflict_limit);
  /// Moves on to a model not yet seen. Precondition: the last call was this one or `solve` without
  /// assumptions, and found a model.
  bool next_model();
  /// Whether the current model is the last, as far as that shows without searching.
  bool is_last_model() const;
  /// After an unsatisfiable verdict: assumptions that cannot hold together.
  const std::vector<Lit>& core() const { return core_; }
  std::int64_t conflicts() const { return conflicts_; }
  /// Roughly in proportion to the time spent, but the same on every run.
  std::int64_t work() const { return work_ + head_cycles_.work(); }

  bool is_true(Lit lit) const { return values_[code(lit)] == Value::yes; }
  bool is_false(Lit lit) const { return values_[code(lit)] == Value::no; }
  /// True whatever is decided or assumed.
  bool is_fixed(Lit lit) const { return is_true(lit) && level_of(lit) == 0; }
  std::uint32_t level_of(Lit lit) const { return assignments_[var_of(lit)].level; }
  std::span<const Lit> trail() const { return trail_; }

  /// Learns the clause of `lit` and the false literals `others`, and makes `lit` true by it.
  /// Returns false if that is a conflict.
  bool imply(Lit lit, std::span<const Lit> others);

 private:
  enum class Value : std::uint8_t { open, yes, no };
  enum class Mark : std::uint8_t { none, seen, needed };
  enum class Kind : std::uint8_t { binary, clause, weight, decision };

  /// A constraint, as a literal's watch on it or as the reason for a literal.
  struct Link {
    /// Binary: the other literal. Clause: one that may be true and spare the visit. Weight: a term's index.
    std::uint32_t detail = 0;
    std::uint32_t tagged = static_cast<std::uint32_t>(Kind::decision);

    static Link to(Kind kind, std::uint32_t index, std::uint32_t detail) {
      return {detail, index << 2 | static_cast<std::uint32_t>(kind)};
    }
    static Link binary(Lit other) { return to(Kind::binary, 0, code(other)); }
    Kind kind() const { return static_cast<Kind>(tagged & 3); }
    std::uint32_t index() const { return tagged >> 2; }
    Lit other() const { return static_cast<Lit>(detail); }
  };

  struct Assignment {
    Link reason;
    std::uint32_t level = 0;
  };

  struct Level {
    std::uint32_t trail_size;
    std::uint32_t undo_size;
    bool flipped;  ///< every model under the opposite decision has been seen
  };

  /// The weights of its false literals may not exceed `allowance`.
  struct WeightConstraint {
    std::vector<Term> terms;  ///< the heaviest first
    std::vector<Term> lost;   ///< those found false, in that order
    Weight allowance;
    Weight slack;               ///< `allowance` less the lost weights
    std::uint32_t settled = 0;  ///< terms before this one have values
  };

  struct WeightUndo {
    std::uint32_t constraint;
    std::uint32_t settled;
  };

  std::uint32_t level() const { return static_cast<std::uint32_t>(levels_.size()); }
  bool is_open(Lit lit) const { return values_[code(lit)] == Value::open; }
  void assign(Lit lit, Link reason) {
    assert(is_open(lit));
    values_[code(lit)] = Value::yes;
    values_[code(~lit)] = Value::no;
    assignments_[var_of(lit)] = {reason, level()};
    trail_.push_back(lit);
  }
  void charge(std::size_t steps) {
    work_ += static_cast<std::int64_t>(steps);
    ticker_.tick(static_cast<std::int64_t>(steps));
  }
  void mark(Var var, Mark mark) {
    marks_[var] = mark;
    marked_.push_back(var);
  }

  // engine.cpp
  Link attach(std::span<const Lit> lits, std::uint32_t glue);
  void watch(ClauseRef ref);
  void open_level(bool flipped = false);
  void backtrack(std::uint32_t target);
  void return_to_root();

  // search.cpp
  Verdict search(std::span<const Lit> assumptions, std::int64_t conflict_limit);
  bool assume(std::span<const Lit> assumptions);
  bool resolve_conflict(bool assuming);
  bool flip_last_decision();
  void restart();
  void remember_target();
  void decide();

  // propagate.cpp
  bool propagate();
  bool propagate_falsified(Lit lit);

  // weights.cpp
  bool add_as_clauses(std::span<const Term> terms, Weight allowance);
  void add_weight_constraint(std::vector<Term> terms, Weight allowance);
  bool lose_term(Link link);
  void force_heavy_terms(std::uint32_t index);
  void explain_weight(const WeightConstraint& constraint, Weight limit, std::vector<Lit>& out) const;
  void undo_weights(std::size_t undo_size);

  // analyze.cpp
  std::span<const Lit> antecedents(Lit lit);
  void clear_marks();
  std::uint32_t glue_of(std::span<const Lit> lits);
  void derive_asserting_clause();
  void move_latest_to_second(std::vector<Lit>& lits) const;
  void learn();
  void extract_core();

  // minimize.cpp
  void minimize();
  bool is_implied(Lit lit, int depth);

  // reduce.cpp
  void reward(Link reason);
  bool reduction_due() const;
  bool is_reason(Lit lit, ClauseRef ref) const;
  void mark_useless_clauses();
  void reduce();

  base::Ticker ticker_;
  bool contradictory_ = false;
  std::int64_t conflicts_ = 0;
  std::int64_t work_ = 0;

  std::vector<Value> values_;               ///< by literal
  std::vector<std::vector<Link>> watches_;  ///< by literal, visited when it becomes false
  std::vector<Assignment> assignments_;     ///< by variable
  std::vector<Lit> trail_;
  std::size_t propagated_ = 0;
  std::vector<Level> levels_;
  std::uint32_t floor_ = 0;  ///< the level of the assumptions, or of the last flipped decision

  Arena arena_;
  std::int64_t reductions_ = 0;
  std::int64_t reduction_interval_ = 1000;
  std::int64_t learned_since_reduction_ = 0;
  std::vector<WeightConstraint> weights_;
  std::vector<WeightUndo> weight_undo_;
  std::uint32_t objective_ = 0;
  Weight objective_constant_ = 0;
  Unfounded loops_;
  Minimality head_cycles_;

  Order order_;
  Restarts restarts_;
  std::vector<Lit> phases_;   ///< by variable: its last value
  std::vector<Lit> targets_;  ///< by variable: its value in the longest trail without a conflict
  std::size_t target_size_ = 0;

  std::vector<Lit> conflict_;  ///< false literals, of which one must hold
  std::vector<Lit> clause_;    ///< under construction
  std::vector<Lit> explanation_;
  Lit binary_antecedent_ = Lit::falsity;
  std::vector<Lit> pending_;
  std::vector<Lit> core_;
  std::vector<Mark> marks_;  ///< by variable
  std::vector<Var> marked_;
  std::vector<std::uint64_t> level_stamps_;
  std::uint64_t stamp_ = 0;
};

}  // namespace surmise::solve
