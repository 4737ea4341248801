// A variable-free program: what the grounder makes and the solver reads.
#pragma once

#include <cassert>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace surmise::ground {

/// Atoms are numbered from 0, without gaps.
enum class Atom : std::uint32_t {};

/// An atom, or `not` an atom.
class Literal {
 public:
  Literal() = default;
  constexpr explicit Literal(Atom atom, bool negated = false)
      : code_(static_cast<std::uint32_t>(atom) * 2 + (negated ? 1 : 0)) {}
  constexpr Atom atom() const { return static_cast<Atom>(code_ / 2); }
  constexpr bool negated() const { return (code_ & 1) != 0; }
  constexpr Literal operator~() const { return Literal(atom(), !negated()); }
  friend auto operator<=>(const Literal&, const Literal&) = default;

 private:
  std::uint32_t code_ = 0;
};

using Weight = std::int64_t;

struct WeightedLiteral {
  Literal literal;
  Weight weight = 1;
};

enum class RuleKind : std::uint8_t {
  normal,      ///< head :- body.
  choice,      ///< {head} :- body.
  constraint,  ///< :- body.
};

struct Rule {
  RuleKind kind;
  Atom head;  ///< unused in a constraint
  std::uint32_t body_begin;
  std::uint32_t body_end;
};

/// `head` holds if the weights of the true literals reach `bound`. Weights are positive.
struct WeightRule {
  Atom head;
  Weight bound;
  std::vector<WeightedLiteral> body;
};

/// One of the heads holds if the body does. There are at least two, and they differ.
struct Disjunction {
  std::vector<Atom> heads;
  std::vector<Literal> body;
};

/// The weight, of any sign, is paid when the literal holds. Higher priorities matter more.
struct Cost {
  Literal literal;
  Weight weight;
  std::int32_t priority = 0;
};

struct Program {
  std::uint32_t atom_count = 0;
  std::vector<Rule> rules;
  std::vector<Literal> bodies;  ///< of `rules`, end to end
  std::vector<WeightRule> weight_rules;
  /// `rules` has the shift of each: for every head, a rule that derives it from the body if no other head
  /// holds. So the rules alone show every dependency, and their stable models are stable models of the
  /// whole. A disjunction adds more only where two of its heads lie on one positive loop.
  std::vector<Disjunction> disjunctions;
  std::vector<Cost> costs;

  Atom add_atom() { return static_cast<Atom>(atom_count++); }

  void add_rule(RuleKind kind, Atom head, std::span<const Literal> body) {
    const auto begin = static_cast<std::uint32_t>(bodies.size());
    bodies.insert(bodies.end(), body.begin(), body.end());
    rules.push_back({kind, head, begin, static_cast<std::uint32_t>(bodies.size())});
  }

  /// Adds its shift as well.
  void add_disjunction(Disjunction disjunction) {
    assert(disjunction.heads.size() > 1);
    for (const Atom head : disjunction.heads) {
      add_rule(RuleKind::normal, head, disjunction.body);
      for (const Atom other : disjunction.heads) {
        if (other != head) bodies.emplace_back(other, true);
      }
      rules.back().body_end = static_cast<std::uint32_t>(bodies.size());
    }
    disjunctions.push_back(std::move(disjunction));
  }

  std::span<const Literal> body(const Rule& rule) const {
    return std::span(bodies).subspan(rule.body_begin, rule.body_end - rule.body_begin);
  }
};

}  // namespace surmise::ground
