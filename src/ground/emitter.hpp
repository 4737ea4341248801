// Writes ground rules, and gives formulas over literals an atom of their own where they need one.
#pragma once

#include <span>
#include <vector>

#include "base/budget.hpp"
#include "ground/database.hpp"
#include "ground/truth.hpp"

namespace surmise::ground {

class Emitter {
 public:
  /// A construct whose ground rules are right only if no positive loop joins two of these atoms: the
  /// first and any other for an aggregate, any two for a disjunction.
  struct LoopBan {
    bool is_disjunction = false;
    base::Location location;
    std::vector<Atom> atoms;
  };

  Emitter(Database& database, const base::Budget& budget) : database_(database), budget_(budget) {}

  /// Starts on a component: the atoms so far can be in no loop with those to come.
  void start_component() {
    first_atom_ = database_.program.atom_count;
    bans.clear();
  }

  /// While set, nothing is written, and each formula that is not decided is `unknown`.
  bool is_sketching = false;
  std::vector<LoopBan> bans;

  Atom add_atom(Database::Origin origin = {});
  /// The body has no decided literal.
  void add_rule(RuleKind kind, Atom head, std::span<const Literal> body);

  Literal all_of(std::vector<Literal> literals);
  Literal any_of(std::vector<Literal> literals);
  /// Weights are positive, and the literals open.
  Literal at_least(Weight bound, const std::vector<WeightedLiteral>& literals);
  /// `not literal`, which supports nothing even if `literal` is negative itself.
  Literal negation(Literal literal);
  /// `literal`, on condition that it is in no positive loop with any of `inputs`.
  Literal without_loop(Literal literal, std::span<const WeightedLiteral> inputs, base::Location location);

 private:
  bool may_loop(Literal literal) const {
    return !is_decided(literal) && index_of(literal.atom()) >= first_atom_;
  }
  Literal define(std::span<const Literal> body);

  Database& database_;
  const base::Budget& budget_;
  std::uint32_t first_atom_ = 0;
};

}  // namespace surmise::ground
