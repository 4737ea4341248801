// Clark's completion (an atom holds if the body of a normal rule does, and only if some body does)
// has the stable models, and also models where atoms support one another in a circle. The atoms on
// such loops go to the unfounded-set check. An atom that just repeats a literal gets no variable.
// The completion of a disjunction is that of its shift, which the program has among its rules. Only a
// head cycle needs more: a further source for its heads, and the minimality check.
#include "solve/translate.hpp"

#include <algorithm>
#include <cassert>
#include <map>
#include <optional>
#include <stdexcept>
#include <unordered_map>

#include "base/components.hpp"
#include "base/hash.hpp"
#include "base/lists.hpp"

namespace surmise::solve {
namespace {

using ground::Literal;
using ground::RuleKind;

constexpr Lit unknown = static_cast<Lit>(UINT32_MAX);

/// New atoms are numbered from 0 here. So are new rules, the weight rules after the others.
class Translator {
 public:
  Translator(const ground::Program& program, Translation& done, Engine& engine, const base::Budget& budget)
      : program_(program),
        done_(done),
        engine_(engine),
        ticker_(budget),
        first_atom_(static_cast<std::uint32_t>(done.atoms.size())),
        atom_count_(program.atom_count - first_atom_),
        rules_(std::span(program.rules).subspan(done.rule_count)),
        weight_rules_(std::span(program.weight_rules).subspan(done.weight_rule_count)),
        bodies_(rules_.size() + weight_rules_.size(), unknown),
        repeats_(atom_count_) {}

  void run() {
    group_rules();
    done_.atoms.resize(program_.atom_count, unknown);
    for (std::uint32_t atom = 0; atom < atom_count_; ++atom) name(atom);
    for (const ground::Rule& rule : rules_) {
      if (rule.kind == RuleKind::constraint) forbid(program_.body(rule));
    }
    for (std::uint32_t atom = 0; atom < atom_count_; ++atom) complete(atom);
    // Most weight rules are known by now to hold or to fail, and then need one constraint, not two.
    if (!weight_rules_.empty()) engine_.propagate_facts();
    for (std::size_t i = 0; i < weight_rules_.size(); ++i) {
      define_sum(bodies_[rules_.size() + i], weight_rules_[i]);
    }
    add_loops();
    add_head_cycles();
    done_.rule_count = program_.rules.size();
    done_.weight_rule_count = program_.weight_rules.size();
    done_.disjunction_count = program_.disjunctions.size();
  }

 private:
  /// At least `atom_count_` for an old atom.
  std::uint32_t local(ground::Atom atom) const { return static_cast<std::uint32_t>(atom) - first_atom_; }
  Lit& lit_of(std::uint32_t atom) { return done_.atoms[first_atom_ + atom]; }
  bool is_weighted(std::uint32_t rule) const { return rule >= rules_.size(); }
  const ground::WeightRule& weight_rule(std::uint32_t rule) const {
    return weight_rules_[rule - rules_.size()];
  }
  std::span<const Literal> body_of(std::uint32_t rule) const { return program_.body(rules_[rule]); }
  bool is_choice(std::uint32_t rule) const {
    return !is_weighted(rule) && rules_[rule].kind == RuleKind::choice;
  }
  bool is_fact(std::uint32_t rule) const {
    if (is_weighted(rule)) return weight_rule(rule).bound <= 0;
    return !is_choice(rule) && body_of(rule).empty();
  }

  template <class Visit>
  void for_each_literal(std::uint32_t rule, Visit visit) const {
    if (is_weighted(rule)) {
      for (const auto& [literal, weight] : weight_rule(rule).body) visit(literal, weight);
    } else {
      for (const Literal literal : body_of(rule)) visit(literal, 1);
    }
  }

  void group_rules() {
    definitions_ = base::IndexLists::group(atom_count_, [&](auto add) {
      for (std::uint32_t rule = 0; rule < bodies_.size(); ++rule) {
        if (!is_weighted(rule) && rules_[rule].kind == RuleKind::constraint) continue;
        const std::uint32_t head = local(is_weighted(rule) ? weight_rule(rule).head : rules_[rule].head);
        if (head >= atom_count_) throw std::logic_error("a rule defines an atom of an earlier part");
        add(head, rule);
      }
    });
  }

  std::optional<Literal> repeated_literal(std::uint32_t atom) const {
    const auto rules = definitions_[atom];
    if (rules.size() != 1 || is_weighted(rules[0]) || is_choice(rules[0])) return std::nullopt;
    const auto body = body_of(rules[0]);
    return body.size() == 1 ? std::optional(body[0]) : std::nullopt;
  }

  Lit own_lit(std::uint32_t atom) {
    if (definitions_[atom].empty()) return Lit::falsity;
    const bool fact = std::ranges::any_of(definitions_[atom], [&](auto rule) { return is_fact(rule); });
    return fact ? Lit::truth : engine_.add_variable();
  }

  /// Follows a chain of repeats to its end. A chain that closes on itself gets a variable there.
  void name(std::uint32_t atom) {
    ticker_.tick();
    while (atom < atom_count_ && lit_of(atom) == unknown) {
      const std::optional<Literal> repeated = repeated_literal(atom);
      if (!repeated || repeats_[atom]) {
        repeats_[atom] = false;
        lit_of(atom) = own_lit(atom);
        break;
      }
      repeats_[atom] = true;
      chain_.emplace_back(atom, *repeated);
      atom = local(repeated->atom());
    }
    for (; !chain_.empty(); chain_.pop_back()) {
      const auto [link, repeated] = chain_.back();
      if (repeats_[link]) lit_of(link) = bodies_[definitions_[link][0]] = done_.lit(repeated);
    }
  }

  void forbid(std::span<const Literal> body) {
    lits_.clear();
    for (const Literal literal : body) lits_.push_back(~done_.lit(literal));
    engine_.add_clause(lits_);
  }

  void complete(std::uint32_t atom) {
    if (repeats_[atom]) return;
    const Lit head = lit_of(atom);
    const auto rules = definitions_[atom];
    if (rules.size() == 1 && !is_choice(rules[0])) {
      bodies_[rules[0]] = head;
      if (!is_weighted(rules[0])) define_conjunction(head, open_literals(body_of(rules[0])));
      return;
    }
    support_.assign(1, ~head);
    for (const std::uint32_t rule : rules) {
      bodies_[rule] = is_weighted(rule) ? engine_.add_variable() : conjunction(open_literals(body_of(rule)));
      if (!is_choice(rule)) engine_.add_clause({~bodies_[rule], head});
      support_.push_back(bodies_[rule]);
    }
    engine_.add_clause(support_);
  }

  /// The body without what is known to hold, sorted; or just falsity.
  const std::vector<Lit>& open_literals(std::span<const Literal> body) {
    body_.clear();
    for (const Literal literal : body) {
      const Lit lit = done_.lit(literal);
      if (engine_.is_fixed(~lit)) return body_ = {Lit::falsity};
      if (!engine_.is_fixed(lit)) body_.push_back(lit);
    }
    std::ranges::sort(body_);
    return body_;
  }

  Lit conjunction(const std::vector<Lit>& lits) {
    if (lits.size() <= 1) return lits.empty() ? Lit::truth : lits[0];
    const auto [entry, is_new] = conjunctions_.try_emplace(lits);
    if (is_new) {
      entry->second = engine_.add_variable();
      define_conjunction(entry->second, lits);
    }
    return entry->second;
  }

  void define_conjunction(Lit whole, const std::vector<Lit>& parts) {
    lits_.assign(1, whole);
    for (const Lit part : parts) {
      engine_.add_clause({~whole, part});
      lits_.push_back(~part);
    }
    engine_.add_clause(lits_);
  }

  void define_sum(Lit reached, const ground::WeightRule& rule) {
    if (rule.bound <= 0) return engine_.add_clause({reached});
    Sum sum;
    sum.terms.reserve(rule.body.size() + 1);
    for (const auto& [literal, weight] : rule.body) {
      sum.terms.push_back({done_.lit(literal), std::min(weight, rule.bound)});
    }
    engine_.add_at_least(sum, rule.bound, reached);
    engine_.add_at_most(std::move(sum), rule.bound - 1, ~reached);
  }

  /// The edges lead from a head to the new atoms of its positive bodies. A fact depends on nothing.
  base::IndexLists dependencies() {
    return base::IndexLists::group(atom_count_, [&](auto add) {
      for (std::uint32_t atom = 0; atom < atom_count_; ++atom) {
        if (std::ranges::any_of(definitions_[atom], [&](auto rule) { return is_fact(rule); })) continue;
        for (const std::uint32_t rule : definitions_[atom]) {
          ticker_.tick();
          for_each_literal(rule, [&](Literal literal, Weight /*weight*/) {
            if (!literal.negated() && local(literal.atom()) < atom_count_) add(atom, local(literal.atom()));
          });
        }
      }
    });
  }

  void add_loops() {
    const base::IndexLists edges = dependencies();
    components_ = base::strong_components(edges);
    nodes_.assign(atom_count_, Unfounded::none);
    for (std::uint32_t atom = 0; atom < atom_count_; ++atom) {
      const auto leads_back = [&](std::uint32_t next) { return components_[next] == components_[atom]; };
      if (std::ranges::any_of(edges[atom], leads_back)) nodes_[atom] = engine_.loops().add_atom(lit_of(atom));
    }
    for (std::uint32_t atom = 0; atom < atom_count_; ++atom) {
      if (nodes_[atom] == Unfounded::none) continue;
      for (const std::uint32_t rule : definitions_[atom]) add_support(atom, rule);
    }
  }

  /// The node of a positive literal in the component, or none.
  Unfounded::Node node_in(std::uint32_t component, Literal literal) const {
    const std::uint32_t atom = local(literal.atom());
    const bool inside = !literal.negated() && atom < atom_count_ && components_[atom] == component;
    return inside ? nodes_[atom] : Unfounded::none;
  }

  const std::vector<Unfounded::Input>& inputs_of(std::uint32_t head, std::uint32_t rule) {
    ticker_.tick();
    inputs_.clear();
    for_each_literal(rule, [&](Literal literal, Weight weight) {
      const Unfounded::Node node = node_in(components_[head], literal);
      if (node != Unfounded::none || is_weighted(rule)) inputs_.push_back({done_.lit(literal), node, weight});
    });
    return inputs_;
  }

  void add_support(std::uint32_t head, std::uint32_t rule) {
    const std::vector<Unfounded::Input>& inputs = inputs_of(head, rule);
    if (is_weighted(rule)) {
      engine_.loops().add_weighted_support(nodes_[head], bodies_[rule], inputs, weight_rule(rule).bound);
    } else {
      engine_.loops().add_support(nodes_[head], bodies_[rule], inputs);
    }
  }

  /// The disjunction as a rule for its heads in the component: the other heads are shifted to the body.
  Minimality::Rule restricted_to(std::uint32_t component, const ground::Disjunction& disjunction) {
    ticker_.tick(std::ssize(disjunction.heads) + std::ssize(disjunction.body));
    Minimality::Rule rule{};
    std::vector<Literal> body = disjunction.body;
    for (const Literal literal : body) {
      const Unfounded::Node node = node_in(component, literal);
      if (node != Unfounded::none) rule.inputs.push_back({done_.lit(literal), node, 1});
    }
    for (const ground::Atom atom : disjunction.heads) {
      const Literal head(atom);
      if (const Unfounded::Node node = node_in(component, head); node != Unfounded::none) {
        rule.heads.push_back({done_.lit(head), node});
      } else {
        body.push_back(~head);
      }
    }
    rule.body = conjunction(open_literals(body));
    return rule;
  }

  void add_head_cycles() {
    std::map<std::uint32_t, Minimality::Component> cycles;
    for (const auto& disjunction : std::span(program_.disjunctions).subspan(done_.disjunction_count)) {
      ticker_.tick(std::ssize(disjunction.heads));
      std::map<std::uint32_t, std::size_t> heads_by_component;
      for (const ground::Atom head : disjunction.heads) {
        assert(local(head) < atom_count_ && !definitions_[local(head)].empty());
        ++heads_by_component[components_[local(head)]];
      }
      for (const auto& [component, heads] : heads_by_component) {
        if (heads == 1) continue;
        const auto& rule = cycles[component].rules.emplace_back(restricted_to(component, disjunction));
        assert(rule.heads.size() == heads);
        for (const auto& head : rule.heads) engine_.loops().add_support(head.node, rule.body, rule.inputs);
      }
    }
    if (cycles.empty()) return;
    for (std::uint32_t atom = 0; atom < atom_count_; ++atom) {
      const auto cycle = cycles.find(components_[atom]);
      if (cycle == cycles.end()) continue;
      const Minimality::Member member{lit_of(atom), nodes_[atom]};
      cycle->second.atoms.push_back(member);
      for (const std::uint32_t rule : definitions_[atom]) {
        const Weight bound = is_weighted(rule) ? weight_rule(rule).bound : 0;
        cycle->second.rules.push_back({{member}, bodies_[rule], inputs_of(atom, rule), bound});
      }
    }
    for (auto& [component, cycle] : cycles) engine_.head_cycles().add(std::move(cycle));
  }

  const ground::Program& program_;
  Translation& done_;
  Engine& engine_;
  base::Ticker ticker_;
  std::uint32_t first_atom_;
  std::uint32_t atom_count_;
  std::span<const ground::Rule> rules_;
  std::span<const ground::WeightRule> weight_rules_;

  base::IndexLists definitions_;  ///< the rules of each atom
  std::vector<Lit> bodies_;       ///< by rule
  std::vector<bool> repeats_;     ///< by atom
  std::unordered_map<std::vector<Lit>, Lit, base::RangeHash> conjunctions_;
  std::vector<std::uint32_t> components_;
  std::vector<Unfounded::Node> nodes_;

  std::vector<std::pair<std::uint32_t, Literal>> chain_;
  std::vector<Lit> lits_;
  std::vector<Lit> body_;
  std::vector<Lit> support_;
  std::vector<Unfounded::Input> inputs_;
};

}  // namespace

void translate(const ground::Program& program, Translation& done, Engine& engine,
               const base::Budget& budget) {
  constexpr std::size_t bytes_per_atom = 100;
  budget.expect((program.atom_count - done.atoms.size()) * bytes_per_atom);
  engine.propagate_facts();
  Translator(program, done, engine, budget).run();
}

}  // namespace surmise::solve
