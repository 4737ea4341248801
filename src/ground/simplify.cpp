// An atom is true once one of its bodies is, and false once all of them are. This settles negation and
// aggregates that are recursive between predicates but not between atoms, as they are over time steps.
// A disjunction takes part through its shift, which loses a body only if the disjunction is satisfied.
#include "ground/simplify.hpp"

#include <algorithm>
#include <cassert>

#include "base/lists.hpp"

namespace surmise::ground {
namespace {

/// Takes every rule as a weight rule, with atoms counted from the component's first.
class Propagator {
 public:
  Propagator(const Database& database, const Extent& start, const base::Budget& budget)
      : database_(database), start_(start), budget_(budget), ticker_(budget) {}

  std::vector<Literal> run() && {
    const Program& program = database_.program;
    supports_.resize(program.atom_count - start_.atoms);
    values_.reserve(supports_.size());
    for (std::uint32_t atom = start_.atoms; atom < program.atom_count; ++atom)
      values_.emplace_back(Atom{atom});
    for (const Rule& rule : std::span(program.rules).subspan(start_.rules)) {
      if (rule.kind != RuleKind::constraint) ++supports_[local(rule.head)];
    }
    for (const WeightRule& rule : std::span(program.weight_rules).subspan(start_.weight_rules)) {
      ++supports_[local(rule.head)];
    }
    for (std::uint32_t atom = 0; atom < supports_.size(); ++atom) {
      ticker_.tick();
      const Database::Origin origin = database_.origins[start_.atoms + atom];
      if (origin.row != no_row && database_.find(origin.predicate)->truth(origin.row) == always) {
        decide(atom, always);
      } else if (supports_[atom] == 0) {
        decide(atom, never);
      }
    }
    if (!decided_.empty()) spread();
    return std::move(values_);
  }

 private:
  struct Body {
    std::uint32_t head;
    bool derives;    ///< false for a choice
    Weight missing;  ///< the weight that must yet become true
    Weight spare;    ///< the weight that may yet become false
  };
  struct Use {
    std::uint32_t body;
    bool negated;
    Weight weight;
  };

  std::uint32_t local(Atom atom) const { return index_of(atom) - start_.atoms; }

  void decide(std::uint32_t atom, Literal value) {
    if (is_decided(values_[atom])) return;
    values_[atom] = value;
    decided_.push_back(atom);
  }

  /// Calls `add(atom, use)` for each use of one of the component's atoms, and lists the bodies afresh.
  template <class Add>
  void list_uses(Add add) {
    const Program& program = database_.program;
    const auto add_body = [&](Atom head, bool derives, Weight bound) {
      make_room(bodies_, 1, budget_);
      bodies_.push_back({local(head), derives, bound, -bound});
    };
    const auto add_use = [&](Literal literal, Weight weight) {
      ticker_.tick();
      bodies_.back().spare += weight;
      if (index_of(literal.atom()) < start_.atoms) return;
      add(local(literal.atom()),
          Use{static_cast<std::uint32_t>(bodies_.size() - 1), literal.negated(), weight});
    };
    bodies_.clear();
    for (const Rule& rule : std::span(program.rules).subspan(start_.rules)) {
      if (rule.kind == RuleKind::constraint) continue;
      add_body(rule.head, rule.kind == RuleKind::normal, rule.body_end - rule.body_begin);
      for (const Literal literal : program.body(rule)) add_use(literal, 1);
    }
    for (const WeightRule& rule : std::span(program.weight_rules).subspan(start_.weight_rules)) {
      add_body(rule.head, true, rule.bound);
      for (const WeightedLiteral& each : rule.body) add_use(each.literal, each.weight);
    }
  }

  void spread() {
    budget_.expect((database_.program.bodies.size() - start_.bodies + values_.size()) * sizeof(Use));
    const auto uses = base::Lists<Use>::group(values_.size(), [&](auto add) { list_uses(add); });
    while (!decided_.empty()) {
      const std::uint32_t atom = decided_.back();
      decided_.pop_back();
      for (const Use& use : uses[atom]) {
        ticker_.tick();
        Body& body = bodies_[use.body];
        if ((values_[atom] == always) != use.negated) {
          if ((body.missing -= use.weight) <= 0 && body.derives) decide(body.head, always);
        } else if (body.spare >= 0 && (body.spare -= use.weight) < 0 && --supports_[body.head] == 0) {
          decide(body.head, never);
        }
      }
    }
  }

  const Database& database_;
  const Extent& start_;
  const base::Budget& budget_;
  base::Ticker ticker_;
  std::vector<Literal> values_;
  std::vector<std::uint32_t> supports_;  ///< for each atom, the bodies that are not false
  std::vector<std::uint32_t> decided_;   ///< atoms whose uses have not been told yet
  std::vector<Body> bodies_;
};

void renumber_atoms(Database& database, const Extent& start, std::vector<Literal>& values,
                    const base::Budget& budget) {
  base::Ticker ticker(budget);
  database.program.atom_count = start.atoms;
  for (std::size_t i = 0; i < values.size(); ++i) {
    ticker.tick();
    const Database::Origin origin = database.origins[start.atoms + i];
    if (!is_decided(values[i])) {
      values[i] = Literal(database.program.add_atom());
      database.origins[index_of(values[i].atom())] = origin;
    }
    if (origin.row != no_row) database.relations[origin.predicate]->set_truth(origin.row, values[i], budget);
  }
  database.origins.resize(database.program.atom_count);
}

void rewrite_rules(Program& program, const Extent& start, const std::vector<Literal>& values,
                   base::Ticker& ticker) {
  std::size_t kept = start.rules;
  auto end = static_cast<std::uint32_t>(start.bodies);
  for (Rule rule : std::span(program.rules).subspan(start.rules)) {
    ticker.tick();
    const auto is_false = [&](Literal literal) { return start.value(literal, values) == never; };
    if (std::ranges::any_of(program.body(rule), is_false)) continue;
    if (rule.kind != RuleKind::constraint) {
      const Literal head = start.value(Literal(rule.head), values);
      if (is_decided(head)) continue;
      rule.head = head.atom();
    }
    const std::uint32_t begin = end;
    for (const Literal literal : program.body(rule)) {
      if (const Literal value = start.value(literal, values); value != always) program.bodies[end++] = value;
    }
    program.rules[kept++] = {rule.kind, rule.head, begin, end};
  }
  program.rules.resize(kept);
  program.bodies.resize(end);
}

void rewrite_weight_rules(Program& program, const Extent& start, const std::vector<Literal>& values,
                          base::Ticker& ticker) {
  std::size_t kept = start.weight_rules;
  for (WeightRule& rule : std::span(program.weight_rules).subspan(start.weight_rules)) {
    ticker.tick(std::ssize(rule.body));
    const Literal head = start.value(Literal(rule.head), values);
    if (is_decided(head)) continue;
    rule.head = head.atom();
    for (WeightedLiteral& each : rule.body) {
      each.literal = start.value(each.literal, values);
      if (each.literal == always) rule.bound -= each.weight;
    }
    std::erase_if(rule.body, [](const WeightedLiteral& each) { return is_decided(each.literal); });
    assert(rule.bound > 0);
    std::swap(program.weight_rules[kept++], rule);
  }
  program.weight_rules.resize(kept);
}

void rewrite_disjunctions(Program& program, const Extent& start, const std::vector<Literal>& values,
                          base::Ticker& ticker) {
  std::size_t kept = start.disjunctions;
  for (Disjunction& disjunction : std::span(program.disjunctions).subspan(start.disjunctions)) {
    auto& [heads, body] = disjunction;
    ticker.tick(std::ssize(heads) + std::ssize(body));
    const auto is_true = [&](Atom head) { return start.value(Literal(head), values) == always; };
    for (Literal& literal : body) literal = start.value(literal, values);
    if (std::ranges::count(body, never) != 0 || std::ranges::any_of(heads, is_true)) continue;
    std::erase(body, always);
    for (Atom& head : heads) {
      head = start.value(Literal(head), values).atom();
      assert(!is_decided(Literal(head)));  // its shifted rule still stands
    }
    std::swap(program.disjunctions[kept++], disjunction);
  }
  program.disjunctions.resize(kept);
}

}  // namespace

std::vector<Literal> propagate(const Database& database, const Extent& start, const base::Budget& budget) {
  return Propagator(database, start, budget).run();
}

void compact(Database& database, const Extent& start, std::vector<Literal> values,
             const base::Budget& budget) {
  assert(start.atoms + values.size() == database.program.atom_count);
  assert(database.origins.size() == database.program.atom_count);
  if (std::ranges::none_of(values, is_decided)) return;
  base::Ticker ticker(budget);
  renumber_atoms(database, start, values, budget);
  rewrite_rules(database.program, start, values, ticker);
  rewrite_weight_rules(database.program, start, values, ticker);
  rewrite_disjunctions(database.program, start, values, ticker);
}

}  // namespace surmise::ground
