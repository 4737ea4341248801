// Measures a ground program, and finds its strongly connected components.
#include "learn/conflict/switched_program.hpp"

#include <algorithm>

#include "base/components.hpp"

namespace surmise::learn::conflict {

std::size_t size_of(const ground::Program& program) {
  std::size_t size = program.atom_count + program.rules.size() + program.bodies.size();
  for (const ground::WeightRule& rule : program.weight_rules) size += 1 + rule.body.size();
  return size;
}

ground::Program under(const Choice& choice, const SwitchedProgram& switched) {
  ground::Program program = static_cast<const ground::Program&>(switched);
  for (const Switch& one : switched.switches) {
    if (std::ranges::binary_search(choice, one.candidate)) program.add_rule(RuleKind::normal, one.atom, {});
  }
  return program;
}

std::vector<std::uint32_t> components_of(const ground::Program& program, Edges edges,
                                         const base::Budget& budget) {
  base::Ticker ticker(budget);
  return base::strong_components(base::IndexLists::group(program.atom_count, [&](auto add) {
    const auto depend = [&](Atom head, Literal literal) {
      if (edges == Edges::all || !literal.negated())
        add(at(head), static_cast<std::uint32_t>(literal.atom()));
    };
    for (const ground::Rule& rule : program.rules) {
      ticker.tick();
      if (rule.kind == RuleKind::constraint) continue;
      for (const Literal literal : program.body(rule)) depend(rule.head, literal);
    }
    for (const ground::WeightRule& rule : program.weight_rules) {
      for (const ground::WeightedLiteral& term : rule.body) depend(rule.head, term.literal);
    }
  }));
}

}  // namespace surmise::learn::conflict
