// Formulas are simplified first, so that decided and single literals cost no atom.
#include "ground/emitter.hpp"

#include <algorithm>

namespace surmise::ground {

Atom Emitter::add_atom(Database::Origin origin) {
  if (database_.program.atom_count == index_of(unknown.atom())) throw base::Interrupted(base::Limit::memory);
  make_room(database_.origins, 1, budget_);
  database_.origins.push_back(origin);
  return database_.program.add_atom();
}

void Emitter::add_rule(RuleKind kind, Atom head, std::span<const Literal> body) {
  Program& program = database_.program;
  if (program.bodies.size() + body.size() > UINT32_MAX) throw base::Interrupted(base::Limit::memory);
  make_room(program.rules, 1, budget_);
  make_room(program.bodies, body.size(), budget_);
  program.add_rule(kind, head, body);
}

Literal Emitter::define(std::span<const Literal> body) {
  if (is_sketching) return unknown;
  const Atom atom = add_atom();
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
  const Atom atom = add_atom();
  for (const Literal& literal : literals) add_rule(RuleKind::normal, atom, {&literal, 1});
  return Literal(atom);
}

Literal Emitter::at_least(Weight bound, const std::vector<WeightedLiteral>& literals) {
  if (bound <= 0) return always;
  Weight total = 0;
  Weight least = bound;
  for (const WeightedLiteral& each : literals) {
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

Literal Emitter::without_loop(Literal literal, std::span<const WeightedLiteral> inputs,
                              base::Location location) {
  if (is_sketching || is_decided(literal)) return literal;
  std::vector<Atom> atoms(1);
  for (const WeightedLiteral& input : inputs) {
    if (!input.literal.negated() && may_loop(input.literal)) atoms.push_back(input.literal.atom());
  }
  if (atoms.size() == 1) return literal;
  const Literal own = define({&literal, 1});
  atoms.front() = own.atom();
  bans.push_back({false, location, std::move(atoms)});
  return own;
}

}  // namespace surmise::ground
