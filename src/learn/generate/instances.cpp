// The normal form sorts the rules and their bodies, and drops each rule that says nothing, or less than
// another.
#include "learn/generate/instances.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "base/growth.hpp"
#include "base/hash.hpp"
#include "learn/conflict/whole_rule.hpp"

namespace surmise::learn::generate {
namespace {

using ground::Atom;
using ground::Literal;
using ground::RuleKind;

/// Rules are compared in pairs only if they are at most so many.
constexpr std::size_t most_compared_rules = 200;

conflict::SwitchedProgram ground_rule(const task::Task& task, const conflict::Catalog& catalog,
                                      const space::Rule& rule, const conflict::GroundContext& context,
                                      const base::Budget& budget) {
  conflict::SwitchedProgram program{{.atom_count = context.program.atom_count}};
  const conflict::Bracket open;
  if (task.bias.heads[rule.head.mode].kind == task::ModeKind::choice) {
    conflict::WholeJoin(task, budget)
        .instantiate(conflict::whole_rule_of(task, catalog, rule), context.tables, open,
                     program.add_switch(0), program);
    return program;
  }
  conflict::RuleQuery query = conflict::query_of(task, catalog, rule);
  const conflict::Plan plan = conflict::make_plan(*task.symbols, std::move(query.body), query.head.variables);
  const conflict::AtomTable& heads = context.tables.heads[query.head.table];
  conflict::BracketJoin join(*task.symbols, budget);
  join.enter(context.tables, open);
  for (const std::uint32_t row : heads.rows_like(query.head.constants)) {
    if (!query.head.unify(heads.row(row), query.head.variables, join.binding())) continue;
    const bool is_constraint = heads.atom(row) == conflict::AtomTable::fact;
    join.find(plan, conflict::Truth::open, [&](std::span<const Literal> body, conflict::Truth /*truth*/) {
      base::make_room(program.bodies, body.size(), budget);
      program.add_rule(is_constraint ? RuleKind::constraint : RuleKind::normal,
                       is_constraint ? Atom{} : heads.atom(row), body);
      return body.empty();
    });
  }
  return program;
}

/// Sorts the rule's body in place, and drops its switch. Returns false if the rule says nothing.
bool tidy(ground::Rule& rule, conflict::SwitchedProgram& program) {
  const auto first = program.bodies.begin() + rule.body_begin;
  auto last = program.bodies.begin() + rule.body_end;
  for (const conflict::Switch& one : program.switches) last = std::remove(first, last, Literal(one.atom));
  std::sort(first, last);
  last = std::unique(first, last);
  rule.body_end = rule.body_begin + static_cast<std::uint32_t>(last - first);
  if (std::adjacent_find(first, last, [](Literal one, Literal next) { return one == ~next; }) != last)
    return false;
  if (rule.kind == RuleKind::constraint) return true;
  if (std::binary_search(first, last, Literal(rule.head))) return false;
  if (!std::binary_search(first, last, Literal(rule.head, true))) return true;
  // A rule that needs its head to be false can never derive it.
  rule.head = {};
  return std::exchange(rule.kind, RuleKind::constraint) == RuleKind::normal;
}

}  // namespace

std::vector<Atom> atoms_behind_sources(const conflict::GroundContext& context) {
  const ground::Program& program = context.program;
  std::vector<Atom> atoms(program.atom_count);
  std::vector<bool> is_source(program.atom_count);
  for (std::uint32_t atom = 0; atom < program.atom_count; ++atom) atoms[atom] = Atom{atom};
  for (const Atom source : context.sources) is_source[conflict::at(source)] = true;
  for (const ground::Rule& rule : program.rules) {
    const std::span<const Literal> body = program.body(rule);
    if (body.size() == 1 && is_source[conflict::at(body.front().atom())])
      atoms[conflict::at(body.front().atom())] = rule.head;
  }
  return atoms;
}

ground::Program instances_of(const task::Task& task, const conflict::Catalog& catalog,
                             const space::Rule& rule, const conflict::GroundContext& context,
                             std::span<const Atom> behind_sources, const base::Budget& budget) {
  conflict::SwitchedProgram raw = ground_rule(task, catalog, rule, context, budget);
  std::vector<ground::Rule> rules;
  for (ground::Rule one : raw.rules) {
    if (conflict::at(one.head) < behind_sources.size() && one.kind != RuleKind::constraint)
      one.head = behind_sources[conflict::at(one.head)];
    if (tidy(one, raw)) rules.push_back(one);
  }
  // A rule comes after all those that could make it needless.
  const auto key = [](const ground::Rule& one) {
    return std::tuple(one.kind != RuleKind::constraint, one.head, one.kind, one.body_end - one.body_begin);
  };
  std::ranges::sort(rules, [&](const ground::Rule& left, const ground::Rule& right) {
    return key(left) != key(right) ? key(left) < key(right)
                                   : std::ranges::lexicographical_compare(raw.body(left), raw.body(right));
  });
  const bool has_own_atoms = raw.atom_count > context.program.atom_count + raw.switches.size();
  ground::Program program{.atom_count = has_own_atoms ? raw.atom_count : context.program.atom_count,
                          .weight_rules = std::move(raw.weight_rules)};
  for (const ground::Rule& one : rules) {
    const auto says_more = [&](const ground::Rule& earlier) {
      const bool is_alike = earlier.kind == RuleKind::constraint ? !has_own_atoms : earlier.head == one.head;
      return is_alike && std::ranges::includes(raw.body(one), program.body(earlier));
    };
    if (rules.size() > most_compared_rules || std::ranges::none_of(program.rules, says_more))
      program.add_rule(one.kind, one.head, raw.body(one));
  }
  return program;
}

std::uint64_t hash_of(const ground::Program& program) {
  std::uint64_t hash = 0;
  for (const ground::Rule& rule : program.rules)
    hash = base::hash_step(hash, conflict::at(rule.head) << 20 | rule.body_end);
  for (const ground::Literal literal : program.bodies)
    hash = base::hash_step(hash, 2 * conflict::at(literal.atom()) + (literal.negated() ? 1 : 0));
  return hash;
}

Word violating(const ground::Program& instances, const Word* values, std::size_t atoms, Word among) {
  std::vector<Word> extended;
  if (instances.atom_count > atoms) {
    extended.assign(values, values + atoms);
    extended.resize(instances.atom_count);
    values = extended.data();
    for (const ground::Rule& rule : instances.rules) {
      if (rule.kind == RuleKind::normal && conflict::at(rule.head) >= atoms)
        extended[conflict::at(rule.head)] |= all_of(instances.body(rule), values, among);
    }
    std::vector<Word> sums;
    for (const ground::WeightRule& rule : instances.weight_rules)
      extended[conflict::at(rule.head)] = reaching(rule, values, values, sums);
  }
  Word left = among;
  for (auto rule = instances.rules.begin(); rule != instances.rules.end() && left != 0; ++rule) {
    if (rule->kind == RuleKind::choice) continue;
    left &= ~all_of(instances.body(*rule), values,
                    rule->kind == RuleKind::constraint ? left : left & ~values[conflict::at(rule->head)]);
  }
  return among & ~left;
}

}  // namespace surmise::learn::generate
