// The test is on ground atoms: predicates may depend on each other where none of their atoms do.
#include "ground/loops.hpp"

#include <algorithm>
#include <cassert>
#include <map>

#include "base/components.hpp"

namespace surmise::ground {
namespace {

/// Between the component's open atoms, counted from its first.
template <class AddEdge>
void list_positive_dependencies(const Program& program, const Extent& start,
                                const std::vector<Literal>& values, const std::vector<Emitter::LoopBan>& bans,
                                base::Ticker& ticker, AddEdge add_edge) {
  const auto add = [&](Atom head, Literal literal) {
    ticker.tick();
    if (literal.negated() || index_of(literal.atom()) < start.atoms) return;
    if (is_decided(start.value(literal, values))) return;
    add_edge(index_of(head) - start.atoms, index_of(literal.atom()) - start.atoms);
  };
  const auto is_false = [&](Literal literal) { return start.value(literal, values) == never; };
  for (const Rule& rule : std::span(program.rules).subspan(start.rules)) {
    assert(rule.kind != RuleKind::constraint);
    if (std::ranges::any_of(program.body(rule), is_false)) continue;
    for (const Literal literal : program.body(rule)) add(rule.head, literal);
  }
  for (const WeightRule& rule : std::span(program.weight_rules).subspan(start.weight_rules)) {
    for (const WeightedLiteral& each : rule.body) add(rule.head, each.literal);
  }
  for (const Emitter::LoopBan& ban : bans) {
    if (ban.is_disjunction) continue;
    for (const Atom input : std::span(ban.atoms).subspan(1)) add(ban.atoms.front(), Literal(input));
  }
}

}  // namespace

bool has_banned_loop(const Program& program, const Extent& start, const std::vector<Literal>& values,
                     const std::vector<Emitter::LoopBan>& bans, const base::Budget& budget) {
  if (bans.empty()) return false;
  base::Ticker ticker(budget);
  const std::vector<std::uint32_t> components =
      base::strong_components(base::IndexLists::group(values.size(), [&](auto add) {
        list_positive_dependencies(program, start, values, bans, ticker, add);
      }));
  const auto loop_of = [&](Atom atom) { return components[index_of(atom) - start.atoms]; };
  for (const Emitter::LoopBan& ban : bans) {
    std::map<std::uint32_t, Atom> seen{{loop_of(ban.atoms.front()), ban.atoms.front()}};
    for (const Atom atom : ban.atoms) {
      ticker.tick();
      if (ban.is_disjunction) seen.emplace(loop_of(atom), atom);
      const auto other = seen.find(loop_of(atom));
      if (other != seen.end() && other->second != atom) return true;
    }
  }
  return false;
}

}  // namespace surmise::ground
