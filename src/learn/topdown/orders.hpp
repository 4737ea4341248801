// The orders in which the bodies of a program can run. All orders that keep each literal after those which
// bind its variables give the same answers, but one may pass a limit that another keeps to: a literal that
// fails prevents the calls after it.
//
// `pivotal_literals`: only the order of the *pivotal* literals is varied, and each other literal runs as
// early as it can. Every learned literal is pivotal, and so is each literal that the prover has blamed for a
// failed evaluation (see `Prover::blamed`). Take any order, and compare it with the one that is tried for the
// same sequence of pivotal literals. The tried one has no fewer literals before each pivotal one, so the
// other makes every call of a pivotal literal that the tried one makes. If such a call has stopped the tried
// order, it stops the other too. If the tried order has used up its steps or its rows, each literal that has
// multiplied them is pivotal, so the other order uses at least as many. Hence, if all tried orders fail,
// every order does, and it keeps all the instances that took part in one of those failures.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "learn/control.hpp"
#include "learn/topdown/lexicon.hpp"

namespace surmise::learn::topdown {

class Orders {
 public:
  explicit Orders(const Control& control) : control_(control), uses_(control) {}

  /// The clauses have been tried as they stand. They must outlive the calls of `next`.
  void start(Clauses clauses);
  /// Moves on to an order that has not been tried. `blamed` is the prover's for the order that has just
  /// failed. Returns false if no order is left, or if there are too many to try.
  bool next(std::span<const PositionSet> blamed);
  bool has_given_up() const { return has_given_up_; }
  /// In the present order.
  Clauses clauses() const { return pointers_; }

 private:
  /// The bodies of all clauses, end to end. A literal stands as its number in the first order.
  using Order = std::vector<std::uint32_t>;

  bool find_untried(std::size_t clause, VariableSet awaited);
  bool is_placed(std::uint32_t literal) const;
  void arrange_clauses();

  const Control& control_;
  LocalControl uses_;
  std::vector<const RunningClause*> given_;
  std::vector<const CallSite*> literals_;  ///< by number, like `is_pivotal_`
  std::vector<bool> is_pivotal_;
  std::vector<std::uint32_t> starts_;  ///< the number of each clause's first literal, and then the count
  std::vector<Order> tried_;           ///< the last is the present one
  Order order_;
  std::vector<RunningClause> clauses_;
  std::vector<const RunningClause*> pointers_;
  bool has_given_up_ = false;
};

}  // namespace surmise::learn::topdown
