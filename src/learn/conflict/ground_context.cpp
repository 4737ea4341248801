// Indexes a ground program by head, and finds what its choices and its cycles through `not` can reach.
#include "learn/conflict/ground_context.hpp"

#include <algorithm>
#include <cassert>
#include <set>

#include "base/components.hpp"

namespace surmise::learn::conflict {

GroundContext::GroundContext(ground::Grounding grounding, const syntax::Symbols& symbols,
                             syntax::Signature switches)
    : grounding_(std::move(grounding)), facts_(atom_count()) {
  for (const ground::Atom atom : grounding_.open_atoms(switches)) {
    const syntax::Symbol number = symbols.arguments(grounding_.symbol(atom)).front();
    facts_[index(atom)].candidate = static_cast<std::uint32_t>(symbols.number_of(number));
  }
  const ground::Program& program = grounding_.program();
  definitions_ = base::IndexLists::group(atom_count(), [&](auto add) {
    std::uint32_t next = 0;
    for (const ground::Rule& rule : program.rules) {
      const ground::Atom head = rule.kind == ground::RuleKind::constraint ? broken() : rule.head;
      if (!candidate(head)) add(index(head), next);
      ++next;
    }
    for (const ground::WeightRule& rule : program.weight_rules) add(index(rule.head), next++);
  });
  classify();
}

std::optional<std::size_t> GroundContext::candidate(ground::Atom atom) const {
  const std::uint32_t found = facts_[index(atom)].candidate;
  return found == none ? std::nullopt : std::optional<std::size_t>(found);
}

// A model stays minimal when it gains a rule that it satisfies, or loses one whose body is false in it.
// So a switch matters only if it is on for a body that holds, or off for a rule that would be violated.
std::vector<ground::Literal> GroundContext::switches_behind(const solve::Model& answer_set) const {
  const ground::Program& program = grounding_.program();
  std::set<ground::Literal> found;
  const auto is_switch = [&](ground::Literal literal) { return candidate(literal.atom()).has_value(); };
  const auto note = [&](std::span<const ground::Literal> body, bool head_is_met) {
    const auto may_hold = [&](ground::Literal literal) {
      return is_switch(literal) || answer_set.holds(literal);
    };
    if (!std::ranges::all_of(body, may_hold)) return;
    for (const ground::Literal literal : body) {
      if (!is_switch(literal)) continue;
      if (answer_set.holds(literal) || !head_is_met)
        found.insert(answer_set.holds(literal) ? literal : ~literal);
    }
  };
  for (const ground::Rule& rule : program.rules) {
    const bool derives = rule.kind == ground::RuleKind::normal;
    note(program.body(rule),
         derives ? answer_set.holds(ground::Literal(rule.head)) : rule.kind == ground::RuleKind::choice);
  }
  // A disjunction that would be violated shows in its shift.
  for (const ground::Disjunction& disjunction : program.disjunctions) note(disjunction.body, true);
  assert(std::ranges::none_of(program.weight_rules, [&](const ground::WeightRule& rule) {
    return std::ranges::any_of(rule.body, is_switch, &ground::WeightedLiteral::literal);
  }));
  return {found.begin(), found.end()};
}

template <class Visit>
void GroundContext::for_each_dependency(std::uint32_t atom, const Visit& visit) const {
  const ground::Program& program = grounding_.program();
  for (const std::uint32_t rule : definitions_[atom]) {
    if (rule < program.rules.size()) {
      for (const ground::Literal literal : program.body(program.rules[rule])) visit(literal);
    } else {
      for (const auto& term : program.weight_rules[rule - program.rules.size()].body) visit(term.literal);
    }
  }
}

void GroundContext::classify() {
  const std::vector<std::uint32_t> component =
      base::strong_components(base::IndexLists::group(atom_count(), [&](auto add) {
        for (std::uint32_t atom = 0; atom < atom_count(); ++atom) {
          for_each_dependency(atom,
                              [&](ground::Literal on) { add(atom, static_cast<std::uint32_t>(on.atom())); });
        }
      }));
  const base::IndexLists members = base::IndexLists::group(atom_count(), [&](auto add) {
    for (std::uint32_t atom = 0; atom < atom_count(); ++atom) add(component[atom], atom);
  });
  for (const ground::Rule& rule : grounding_.program().rules) {
    if (rule.kind == ground::RuleKind::choice && !candidate(rule.head))
      facts_[index(rule.head)].settled = false;
  }

  // A component comes after all that it depends on.
  for (std::uint32_t current = 0; current < members.size(); ++current) {
    bool settled = true;
    bool unstratified = false;
    for (const std::uint32_t atom : members[current]) {
      settled = settled && facts_[atom].settled;
      for_each_dependency(atom, [&](ground::Literal on) {
        settled = settled && is_settled(on.atom());
        unstratified = unstratified || (on.negated() && component[index(on.atom())] == current);
      });
    }
    for (const std::uint32_t atom : members[current]) {
      facts_[atom] = {facts_[atom].candidate, current, settled && !unstratified, unstratified};
      if (unstratified) unstratified_.push_back(static_cast<ground::Atom>(atom));
    }
  }
}

}  // namespace surmise::learn::conflict
