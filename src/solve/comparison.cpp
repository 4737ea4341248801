// Each priority gives one sum, the difference of the two costs. Two weight rules tell its sign.
#include "solve/comparison.hpp"

#include <compare>
#include <map>

#include "syntax/arithmetic.hpp"

namespace surmise::solve {
namespace {

/// A constant, and a weight of any sign for each atom that holds.
struct Difference {
  ground::Weight constant = 0;
  std::map<ground::Atom, ground::Weight> weights;

  void add(ground::Literal literal, ground::Weight weight, ground::Literal truth) {
    if (literal.atom() == truth.atom()) {
      constant += literal == truth ? weight : 0;
      return;
    }
    if (literal.negated()) constant += weight;
    weights[literal.atom()] += literal.negated() ? -weight : weight;
  }
};

class Comparator {
 public:
  Comparator(ground::Program& program, ground::Literal truth) : program_(program), truth_(truth) {}

  /// Holds if the difference times `sign` is above zero.
  ground::Literal exceeds_zero(const Difference& difference, ground::Weight sign) {
    ground::WeightRule rule{{}, 1 - sign * difference.constant, {}};
    ground::Weight most = 0;
    for (const auto& [atom, given] : difference.weights) {
      const ground::Weight weight = sign * given;
      if (weight == 0) continue;
      if (weight < 0) rule.bound -= weight;
      rule.body.push_back({ground::Literal(atom, weight < 0), weight < 0 ? -weight : weight});
      most += rule.body.back().weight;
    }
    if (rule.bound <= 0 || rule.bound > most) return rule.bound <= 0 ? truth_ : ~truth_;
    rule.head = program_.add_atom();
    return ground::Literal(program_.weight_rules.emplace_back(std::move(rule)).head);
  }

  ground::Literal both(ground::Literal first, ground::Literal second) {
    if (first == ~truth_ || second == ~truth_) return ~truth_;
    if (first == truth_ || second == truth_) return first == truth_ ? second : first;
    const ground::Atom head = program_.add_atom();
    const ground::Literal body[] = {first, second};
    program_.add_rule(ground::RuleKind::normal, head, body);
    return ground::Literal(head);
  }

 private:
  ground::Program& program_;
  ground::Literal truth_;
};

/// Appends a copy of `part` with new atoms, and returns the copies of its costs.
std::vector<ground::Cost> append_copy(ground::Program& whole, const ground::Program& part) {
  const std::uint32_t offset = std::exchange(whole.atom_count, whole.atom_count + part.atom_count);
  const auto atom_of = [&](ground::Atom atom) {
    return ground::Atom{static_cast<std::uint32_t>(atom) + offset};
  };
  const auto move = [&](ground::Literal& literal) {
    literal = ground::Literal(atom_of(literal.atom()), literal.negated());
  };
  std::vector<ground::Literal> body;
  for (const ground::Rule& rule : part.rules) {
    body.assign(part.body(rule).begin(), part.body(rule).end());
    for (ground::Literal& literal : body) move(literal);
    whole.add_rule(rule.kind, rule.kind == ground::RuleKind::constraint ? rule.head : atom_of(rule.head),
                   body);
  }
  for (ground::WeightRule rule : part.weight_rules) {
    rule.head = atom_of(rule.head);
    for (ground::WeightedLiteral& term : rule.body) move(term.literal);
    whole.weight_rules.push_back(std::move(rule));
  }
  for (ground::Disjunction disjunction : part.disjunctions) {
    for (ground::Atom& head : disjunction.heads) head = atom_of(head);
    for (ground::Literal& literal : disjunction.body) move(literal);
    whole.disjunctions.push_back(std::move(disjunction));
  }
  std::vector<ground::Cost> costs = part.costs;
  for (ground::Cost& cost : costs) move(cost.literal);
  return costs;
}

}  // namespace

ground::Literal add_comparison(ground::Program& program, ground::Literal truth,
                               std::span<const ground::Cost> left, syntax::Relation relation,
                               std::span<const ground::Cost> right) {
  std::map<std::int32_t, Difference> differences;
  for (const ground::Cost& cost : left) differences[cost.priority].add(cost.literal, cost.weight, truth);
  for (const ground::Cost& cost : right) differences[cost.priority].add(cost.literal, -cost.weight, truth);

  // From the lowest priority up: a difference that is not zero overrules what the lower ones say.
  Comparator comparator(program, truth);
  const bool if_equal = syntax::holds(relation, std::strong_ordering::equal);
  ground::Literal holds = if_equal ? truth : ~truth;
  for (const auto& [priority, difference] : differences) {
    for (const ground::Weight sign : {-1, 1}) {
      const bool is_wanted = syntax::holds(relation, sign <=> 0);
      if (holds == (is_wanted ? truth : ~truth)) continue;
      const ground::Literal decides = comparator.exceeds_zero(difference, sign);
      holds = is_wanted ? ~comparator.both(~decides, ~holds) : comparator.both(~decides, holds);
    }
  }
  return holds;
}

std::optional<std::pair<Model, Model>> find_pair(const ground::Program& left, syntax::Relation relation,
                                                 const ground::Program& right, const base::Budget& budget) {
  ground::Program both;
  const std::vector<ground::Cost> left_costs = append_copy(both, left);
  const std::vector<ground::Cost> right_costs = append_copy(both, right);
  const ground::Literal truth(both.add_atom());
  both.add_rule(ground::RuleKind::normal, truth.atom(), {});
  const ground::Literal fails = ~add_comparison(both, truth, left_costs, relation, right_costs);
  both.add_rule(ground::RuleKind::constraint, {}, {&fails, 1});
  const std::optional<Model> model = find_model(both, budget);
  if (!model) return std::nullopt;
  const auto middle = model->atoms.begin() + left.atom_count;
  return std::pair(Model{{model->atoms.begin(), middle}, {}}, Model{{middle, middle + right.atom_count}, {}});
}

}  // namespace surmise::solve
