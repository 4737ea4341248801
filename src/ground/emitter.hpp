// Writes ground rules, and gives formulas over literals an atom of their own where they need one.
#pragma once

#include <span>
#include <unordered_map>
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
    std::vector<Atom> atoms;
  };

  Emitter(Database& database, const base::Budget& budget) : database_(database), budget_(budget) {}

  /// Starts on a component: the atoms so far can be in no loop with those to come.
  void start_component() {
    first_atom_ = database_.program.atom_count;
    is_exact = false;
    bans.clear();
    first_rules_.clear();
  }

  /// While set, nothing is written, and each formula that is not decided is `unknown`.
  bool is_sketching = false;
  /// While set, every construct is written in a form that is right on any loop, and so needs no ban.
  bool is_exact = false;
  std::vector<LoopBan> bans;

  Atom add_atom(Database::Origin origin = {});
  /// The body has no decided literal.
  void add_rule(RuleKind kind, Atom head, std::span<const Literal> body);
  /// Takes any number of heads, and any literals.
  void add_disjunction(std::vector<Atom> heads, std::vector<Literal> body);

  Literal all_of(std::vector<Literal> literals);
  Literal any_of(std::vector<Literal> literals);
  /// Weights are positive, and the literals open.
  Literal at_least(Weight bound, const std::vector<WeightedLiteral>& literals);
  /// `not literal`, which supports nothing even if `literal` is negative itself.
  Literal negation(Literal literal);
  /// `literal`, on condition that it is in no positive loop with any of `inputs`.
  Literal without_loop(Literal literal, std::span<const WeightedLiteral> inputs);

  /// The bodies of an atom that `all_of` or `any_of` made while exact. None for any other atom.
  std::vector<std::vector<Literal>> definition(Atom atom) const;
  /// Whether the literal's atom is of this component.
  bool may_loop(Literal literal) const {
    return !is_decided(literal) && index_of(literal.atom()) >= first_atom_;
  }

 private:
  /// The atom's rules must come next.
  Atom add_defined_atom();
  Literal define(std::span<const Literal> body);

  Database& database_;
  const base::Budget& budget_;
  std::uint32_t first_atom_ = 0;
  std::unordered_map<Atom, std::size_t> first_rules_;  ///< of the atoms that have a `definition`
};

}  // namespace surmise::ground
