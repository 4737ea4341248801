// Goes through the needed components of the dependency graph from the bottom up.
#include "learn/conflict/embedding.hpp"

#include <algorithm>
#include <array>

namespace surmise::learn::conflict {
namespace {

/// Bodies that differ only in their switch become one, with the disjunction of those switches. Nearly all
/// switches are off at any time, and the solver then has no literal to propagate for each of their instances.
class SwitchedBodies {
 public:
  void add(Literal is_used, std::span<const Literal> rest) {
    entries_.push_back(
        {is_used, static_cast<std::uint32_t>(literals_.size()), static_cast<std::uint32_t>(rest.size())});
    literals_.insert(literals_.end(), rest.begin(), rest.end());
  }

  /// Visits the merged bodies, and forgets them.
  template <class Visit>
  void factor(Gates& gates, base::Ticker& ticker, const Visit& visit) {
    std::ranges::sort(entries_, [&](const Entry& left, const Entry& right) {
      ticker.tick();
      return std::ranges::lexicographical_compare(rest_of(left), rest_of(right));
    });
    for (auto entry = entries_.begin(); entry != entries_.end();) {
      ticker.tick(std::ssize(rest_of(*entry)) + 1);
      const std::span<const Literal> rest = rest_of(*entry);
      body_.clear();
      for (; entry != entries_.end() && std::ranges::equal(rest_of(*entry), rest); ++entry)
        body_.push_back(entry->is_used);
      const Literal any_is_used = gates.any_of(body_);
      body_.assign(rest.begin(), rest.end());
      if (any_is_used != gates.truth()) body_.push_back(any_is_used);
      visit(body_);
    }
    entries_.clear();
    literals_.clear();
  }

 private:
  struct Entry {
    Literal is_used;
    std::uint32_t first;
    std::uint32_t count;
  };

  std::span<const Literal> rest_of(const Entry& entry) const {
    return std::span(literals_).subspan(entry.first, entry.count);
  }

  std::vector<Entry> entries_;
  std::vector<Literal> literals_;
  std::vector<Literal> body_;
};

class Embedder {
 public:
  Embedder(const SwitchedProgram& source, std::span<const Literal> switches, Literal is_on, Gates& gates,
           ground::Program& joint, const base::Budget& budget)
      : source_(source),
        is_on_(is_on),
        gates_(gates),
        joint_(joint),
        ticker_(budget),
        components_(components_of(source, Edges::all, budget)),
        images_(source.atom_count, ~gates.truth()),
        is_switch_(source.atom_count),
        kinds_(source.atom_count) {
    for (const Switch& one : source.switches) {
      images_[at(one.atom)] = switches[one.candidate];
      is_switch_[at(one.atom)] = true;
    }
    definitions_ = base::IndexLists::group(source.atom_count, [&](auto add) {
      std::uint32_t next = 0;
      for (const ground::Rule& rule : source.rules) {
        if (rule.kind != RuleKind::constraint) add(at(rule.head), next);
        ++next;
      }
      for (const ground::WeightRule& rule : source.weight_rules) add(at(rule.head), next++);
    });
    members_ = base::IndexLists::group(source.atom_count, [&](auto add) {
      for (std::uint32_t atom = 0; atom < source.atom_count; ++atom) add(components_[atom], atom);
    });
  }

  Embedding run() {
    classify();
    for (std::size_t component = 0; component < members_.size(); ++component) {
      if (kinds_[component].is_needed) copy(component);
    }
    for (const ground::Disjunction& disjunction : source_.disjunctions) copy(disjunction);
    Embedding result;
    for (const ground::Cost& cost : source_.costs)
      result.costs.push_back({image_of(cost.literal), cost.weight, cost.priority});
    for (const ground::Rule& rule : source_.rules) {
      if (rule.kind == RuleKind::constraint) add_body(source_.body(rule));
    }
    bodies_.factor(gates_, ticker_, [&](std::vector<Literal>& body) { result.violations.push_back(body); });
    return result;
  }

 private:
  struct Kind {
    bool is_needed = false;
    bool is_cyclic = false;
    bool is_unstratified = false;
  };

  template <class Visit>
  void for_each_dependency(std::uint32_t atom, const Visit& visit) {
    for (const std::uint32_t rule : definitions_[atom]) {
      ticker_.tick();
      if (rule < source_.rules.size()) {
        for (const Literal literal : source_.body(source_.rules[rule])) visit(literal);
      } else {
        for (const auto& term : source_.weight_rules[rule - source_.rules.size()].body) visit(term.literal);
      }
    }
  }

  void classify() {
    const auto need = [&](Literal literal) { kinds_[components_[at(literal.atom())]].is_needed = true; };
    for (const ground::Rule& rule : source_.rules) {
      if (rule.kind == RuleKind::constraint) std::ranges::for_each(source_.body(rule), need);
    }
    for (const ground::Cost& cost : source_.costs) need(cost.literal);
    for (std::size_t component = members_.size(); component-- > 0;) {
      Kind& kind = kinds_[component];
      for (const std::uint32_t atom : members_[component]) {
        for_each_dependency(atom, [&](Literal on) {
          if (components_[at(on.atom())] != component) return;
          kind.is_cyclic = true;
          kind.is_unstratified = kind.is_unstratified || on.negated();
        });
      }
      kind.is_needed = kind.is_needed || kind.is_unstratified;
      if (!kind.is_needed) continue;
      for (const std::uint32_t atom : members_[component]) for_each_dependency(atom, need);
    }
  }

  Literal image_of(Literal literal) const {
    return literal.negated() ? ~images_[at(literal.atom())] : images_[at(literal.atom())];
  }

  void add_body(std::span<const Literal> body) {
    ticker_.tick(std::ssize(body) + 1);
    Literal is_used = gates_.truth();
    body_.clear();
    for (const Literal literal : body) {
      const bool is_first_switch = is_switch_[at(literal.atom())] && is_used == gates_.truth();
      (is_first_switch ? is_used : body_.emplace_back()) = image_of(literal);
    }
    if (gates_.simplify(body_)) bodies_.add(is_used, body_);
  }

  /// Visits the factored bodies of the atom's choice rules, or of its other rules.
  template <class Visit>
  void for_each_body(std::uint32_t atom, bool chosen, const Visit& visit) {
    for (const std::uint32_t rule : definitions_[atom]) {
      if (is_chosen(rule) != chosen) continue;
      if (rule < source_.rules.size()) {
        add_body(source_.body(source_.rules[rule]));
      } else {
        bodies_.add(gates_.truth(), std::array{copy_sum(source_.weight_rules[rule - source_.rules.size()])});
      }
    }
    bodies_.factor(gates_, ticker_, visit);
  }

  Literal copy_sum(const ground::WeightRule& rule) {
    ground::WeightRule sum{{}, rule.bound, {}};
    ground::Weight most = 0;
    for (const auto& [literal, weight] : rule.body) {
      const Literal image = image_of(literal);
      if (image == gates_.truth()) sum.bound -= weight;
      if (image.atom() == gates_.truth().atom()) continue;
      sum.body.push_back({image, weight});
      most += weight;
    }
    if (sum.bound <= 0 || sum.bound > most) return sum.bound <= 0 ? gates_.truth() : ~gates_.truth();
    sum.head = joint_.add_atom();
    return Literal(joint_.weight_rules.emplace_back(std::move(sum)).head);
  }

  void copy(ground::Disjunction disjunction) {
    for (Atom& head : disjunction.heads) head = images_[at(head)].atom();
    for (Literal& literal : disjunction.body) literal = image_of(literal);
    disjunction.body.push_back(is_on_);
    // A disjunction that always holds has lost a part of its shift, without which the solver cannot take it.
    const auto is_in_body = [&](Atom head) {
      return std::ranges::count(disjunction.body, Literal(head)) > 0;
    };
    if (gates_.simplify(disjunction.body) && std::ranges::none_of(disjunction.heads, is_in_body))
      joint_.disjunctions.push_back(std::move(disjunction));
  }

  bool is_chosen(std::uint32_t rule) const {
    return rule < source_.rules.size() && source_.rules[rule].kind == RuleKind::choice;
  }

  void copy(std::size_t component) {
    const std::span<const std::uint32_t> atoms = members_[component];
    const std::span<const std::uint32_t> first_rules = definitions_[atoms.front()];
    if (!kinds_[component].is_cyclic &&
        std::ranges::none_of(first_rules, [&](std::uint32_t rule) { return is_chosen(rule); })) {
      if (first_rules.empty()) return;
      supports_.clear();
      for_each_body(atoms.front(), false,
                    [&](std::vector<Literal>& body) { supports_.push_back(gates_.all_of(body)); });
      images_[atoms.front()] = gates_.any_of(supports_);
      return;
    }
    for (const std::uint32_t atom : atoms) images_[atom] = Literal(joint_.add_atom());
    for (const std::uint32_t atom : atoms) {
      for (const bool chosen : {false, true}) {
        for_each_body(atom, chosen, [&](std::vector<Literal>& body) {
          if (chosen || kinds_[component].is_unstratified) body.push_back(is_on_);
          joint_.add_rule(chosen ? RuleKind::choice : RuleKind::normal, images_[atom].atom(), body);
        });
      }
    }
  }

  const SwitchedProgram& source_;
  Literal is_on_;
  Gates& gates_;
  ground::Program& joint_;
  base::Ticker ticker_;
  std::vector<std::uint32_t> components_;
  std::vector<Literal> images_;  ///< by atom
  std::vector<bool> is_switch_;
  std::vector<Kind> kinds_;       ///< by component
  base::IndexLists definitions_;  ///< by atom: its rules, with the weight rules numbered after the others
  base::IndexLists members_;
  std::vector<Literal> body_;
  std::vector<Literal> supports_;
  SwitchedBodies bodies_;
};

}  // namespace

Embedding embed(const SwitchedProgram& source, std::span<const Literal> switches, Literal is_on, Gates& gates,
                ground::Program& joint, const base::Budget& budget) {
  budget.expect(size_of(source) * sizeof(ground::Rule));
  return Embedder(source, switches, is_on, gates, joint, budget).run();
}

}  // namespace surmise::learn::conflict
