// Finds the connected components of the rules by union-find, and renumbers each.
#include "learn/conflict/partition.hpp"

#include <algorithm>
#include <map>
#include <numeric>

namespace surmise::learn::conflict {
namespace {

constexpr std::uint32_t no_candidate = UINT32_MAX;

std::vector<std::uint32_t> candidates_by_atom(const SwitchedProgram& program) {
  std::vector<std::uint32_t> candidates(program.atom_count, no_candidate);
  for (const Switch& one : program.switches) candidates[at(one.atom)] = one.candidate;
  return candidates;
}

/// The rule's head or, for a constraint, an atom of it that is no switch. It is `AtomTable::fact` if there is
/// none.
Atom anchor_of(const ground::Program& program, const ground::Rule& rule,
               std::span<const std::uint32_t> candidates) {
  if (rule.kind != RuleKind::constraint) return rule.head;
  for (const Literal literal : program.body(rule)) {
    if (candidates[at(literal.atom())] == no_candidate) return literal.atom();
  }
  return AtomTable::fact;
}

/// Numbers the connected components that guess from 1. All other atoms get 0.
std::vector<std::uint32_t> regions_of(const SwitchedProgram& program, const base::Budget& budget) {
  const std::vector<std::uint32_t> candidates = candidates_by_atom(program);
  const std::vector<std::uint32_t> cycles = components_of(program, Edges::all, budget);
  std::vector<std::size_t> parents(program.atom_count);
  std::iota(parents.begin(), parents.end(), 0);
  const auto root = [&](std::size_t atom) {
    while (parents[atom] != atom) atom = parents[atom] = parents[parents[atom]];
    return atom;
  };
  std::vector<Atom> guessed;
  const auto link = [&](Atom anchor, Literal literal, bool is_head) {
    const Atom atom = literal.atom();
    if (candidates[at(atom)] != no_candidate) return;
    if (is_head && literal.negated() && cycles[at(atom)] == cycles[at(anchor)]) guessed.push_back(atom);
    parents[root(at(atom))] = root(at(anchor));
  };
  for (const ground::Rule& rule : program.rules) {
    if (rule.kind == RuleKind::choice) guessed.push_back(rule.head);
    const Atom anchor = anchor_of(program, rule, candidates);
    for (const Literal literal : program.body(rule)) link(anchor, literal, rule.kind != RuleKind::constraint);
  }
  for (const ground::WeightRule& rule : program.weight_rules) {
    for (const ground::WeightedLiteral& term : rule.body) link(rule.head, term.literal, true);
  }

  std::vector<std::uint32_t> regions(program.atom_count);
  std::uint32_t count = 0;
  for (const Atom atom : guessed) {
    if (std::uint32_t& region = regions[root(at(atom))]; region == 0) region = ++count;
  }
  for (std::size_t atom = 0; atom < regions.size(); ++atom) regions[atom] = regions[root(atom)];
  return regions;
}

class Cutter {
 public:
  Cutter(const SwitchedProgram& whole, Partition& result)
      : whole_(whole), result_(result), candidates_(candidates_by_atom(whole)) {
    result.image_of.resize(result.part_of.size());
    for (std::uint32_t atom = 0; atom < result.part_of.size(); ++atom) {
      if (candidates_[atom] != no_candidate) continue;
      Partition::Part& part = result.parts[result.part_of[atom]];
      result.image_of[atom] = part.program.add_atom();
      part.origins.push_back(Atom{atom});
    }
  }

  void run() {
    std::vector<Literal> body;
    for (const ground::Rule& rule : whole_.rules) {
      const bool has_head = rule.kind != RuleKind::constraint;
      const Atom anchor = anchor_of(whole_, rule, candidates_);
      const std::uint32_t part = anchor == AtomTable::fact ? 0 : result_.part_of[at(anchor)];
      body.clear();
      for (const Literal literal : whole_.body(rule)) body.push_back(image_in(part, literal));
      result_.parts[part].program.add_rule(rule.kind, has_head ? result_.image_of[at(rule.head)] : Atom{},
                                           body);
    }
    for (ground::WeightRule rule : whole_.weight_rules) {
      const std::uint32_t part = result_.part_of[at(rule.head)];
      rule.head = result_.image_of[at(rule.head)];
      for (ground::WeightedLiteral& term : rule.body) term.literal = image_in(part, term.literal);
      result_.parts[part].program.weight_rules.push_back(std::move(rule));
    }
  }

 private:
  Literal image_in(std::uint32_t part, Literal literal) {
    const std::uint32_t candidate = candidates_[at(literal.atom())];
    if (candidate == no_candidate) return Literal(result_.image_of[at(literal.atom())], literal.negated());
    const auto [entry, is_new] = switches_.try_emplace({part, candidate});
    if (is_new) entry->second = result_.parts[part].program.add_switch(candidate).atom();
    return Literal(entry->second, literal.negated());
  }

  const SwitchedProgram& whole_;
  Partition& result_;
  std::vector<std::uint32_t> candidates_;
  std::map<std::pair<std::uint32_t, std::uint32_t>, Atom> switches_;  ///< by part and candidate
};

}  // namespace

std::optional<Partition> partition(const GroundContext& context, const Pool& pool,
                                   const base::Budget& budget) {
  if (!context.program.disjunctions.empty() || context.program.atom_count == 0) return std::nullopt;
  Partition result{.part_of = regions_of(context.program, budget)};
  const std::uint32_t guessing = std::ranges::max(result.part_of);
  if (guessing < 2) return std::nullopt;
  result.parts.resize(guessing + 1);
  SwitchedProgram whole = context.program;
  result.linking = pool.instantiate_local(context.tables, result.part_of, size_of(context.program), whole);
  Cutter(whole, result).run();
  return result;
}

}  // namespace surmise::learn::conflict
