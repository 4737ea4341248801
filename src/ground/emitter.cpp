// Formulas are simplified first, so that decided and single literals cost no atom.
#include "ground/emitter.hpp"

#include <algorithm>
#include <cassert>

namespace surmise::ground {

Atom Emitter::add_atom(Database::Origin origin) {
  if (database_.program.atom_count == index_of(unknown.atom())) throw base::Interrupted(base::Limit::memory);
  make_room(database_.origins, 1, budget_);
  database_.origins.push_back(origin);
  return database_.program.add_atom();
}

void Emitter::add_rule(RuleKind kind, Atom head, std::span<const Literal> body) {
  Program& program = database_.program;
  assert(!is_sketching && (kind == RuleKind::constraint || may_loop(Literal(head))));
  assert(std::ranges::all_of(body, [&](Literal each) { return index_of(each.atom()) < program.atom_count; }));
  if (program.bodies.size() + body.size() > UINT32_MAX) throw base::Interrupted(base::Limit::memory);
  make_room(program.rules, 1, budget_);
  make_room(program.bodies, body.size(), budget_);
  program.add_rule(kind, head, body);
}

void Emitter::add_disjunction(std::vector<Atom> heads, std::vector<Literal> body) {
  assert(is_exact);
  if (std::ranges::count(body, never) != 0) return;
  std::erase(body, always);
  std::ranges::sort(heads);
  heads.erase(std::unique(heads.begin(), heads.end()), heads.end());
  if (heads.empty()) return add_rule(RuleKind::constraint, {}, body);
  if (heads.size() == 1) return add_rule(RuleKind::normal, heads.front(), body);
  Program& program = database_.program;
  const std::size_t shifted = heads.size() * (body.size() + heads.size() - 1);
  if (program.bodies.size() + shifted > UINT32_MAX) throw base::Interrupted(base::Limit::memory);
  budget_.expect(shifted * sizeof(Literal));
  make_room(program.rules, heads.size(), budget_);
  make_room(program.bodies, shifted, budget_);
  make_room(program.disjunctions, 1, budget_);
  program.add_disjunction({std::move(heads), std::move(body)});
}

Atom Emitter::add_defined_atom() {
  const Atom atom = add_atom();
  if (is_exact) first_rules_.emplace(atom, database_.program.rules.size());
  return atom;
}

std::vector<std::vector<Literal>> Emitter::definition(Atom atom) const {
  const auto first = first_rules_.find(atom);
  if (first == first_rules_.end()) return {};
  const Program& program = database_.program;
  std::vector<std::vector<Literal>> bodies;
  for (const Rule& rule : std::span(program.rules).subspan(first->second)) {
    if (rule.kind != RuleKind::normal || rule.head != atom) break;
    bodies.emplace_back(program.body(rule).begin(), program.body(rule).end());
  }
  assert(!bodies.empty());
  return bodies;
}

Literal Emitter::define(std::span<const Literal> body) {
  if (is_sketching) return unknown;
  const Atom atom = add_defined_atom();
  add_rule(RuleKind::normal, atom, body);
  return Literal(atom);
}

Literal Emitter::all_of(std::vector<Literal> literals) {
  std::erase(literals, always);
  if (literals.empty()) return always;
  if (std::ranges::count(literals, never) != 0) return never;
  return literals.size() == 1 ? literals.front() : define(literals);
}

Literal Emitter::any_of(std::vector<Literal> literals) {
  std::erase(literals, never);
  if (literals.empty()) return never;
  if (std::ranges::count(literals, always) != 0) return always;
  if (literals.size() == 1) return literals.front();
  if (is_sketching) return unknown;
  const Atom atom = add_defined_atom();
  for (const Literal& literal : literals) add_rule(RuleKind::normal, atom, {&literal, 1});
  return Literal(atom);
}

Literal Emitter::at_least(Weight bound, const std::vector<WeightedLiteral>& literals) {
  if (bound <= 0) return always;
  Weight total = 0;
  Weight least = bound;
  for (const WeightedLiteral& each : literals) {
    assert(each.weight > 0 && !is_decided(each.literal));
    total += each.weight;
    least = std::min(least, each.weight);
  }
  if (total < bound) return never;
  if (is_sketching) return unknown;
  if (least == bound || total - least < bound) {
    std::vector<Literal> plain(literals.size());
    std::ranges::transform(literals, plain.begin(), &WeightedLiteral::literal);
    return least == bound ? any_of(std::move(plain)) : all_of(std::move(plain));
  }
  const Atom atom = add_atom();
  make_room(database_.program.weight_rules, 1, budget_);
  database_.program.weight_rules.push_back({atom, bound, literals});
  return Literal(atom);
}

Literal Emitter::negation(Literal literal) {
  return literal.negated() && may_loop(literal) ? ~define({&literal, 1}) : ~literal;
}

Literal Emitter::without_loop(Literal literal, std::span<const WeightedLiteral> inputs) {
  assert(!is_exact);
  if (is_sketching || is_decided(literal)) return literal;
  std::vector<Atom> atoms(1);
  for (const WeightedLiteral& input : inputs) {
    if (!input.literal.negated() && may_loop(input.literal)) atoms.push_back(input.literal.atom());
  }
  if (atoms.size() == 1) return literal;
  const Literal own = define({&literal, 1});
  atoms.front() = own.atom();
  bans.push_back({false, std::move(atoms)});
  return own;
}

}  // namespace surmise::ground
