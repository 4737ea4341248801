// States the search for an unfounded set as clauses and weight constraints, afresh for each model.
#include "solve/minimality.hpp"

#include <algorithm>
#include <cassert>

#include "solve/engine.hpp"

namespace surmise::solve {
namespace {

/// Unless some rule does this, each source supports one true atom, as it would in a normal program.
bool supports_several(const Engine& engine, const Minimality::Rule& rule) {
  const auto holds = [&](const Minimality::Member& head) { return engine.is_true(head.lit); };
  return engine.is_true(rule.body) && std::ranges::count_if(rule.heads, holds) > 1;
}

}  // namespace

void Minimality::add(Component component) {
  assert(component.atoms.size() > 1);
  const std::size_t nodes = std::size_t{1} + std::ranges::max(component.atoms, {}, &Member::node).node;
  picks_.resize(std::max(picks_.size(), nodes));
  in_set_.resize(picks_.size());
  components_.push_back(std::move(component));
}

void Minimality::charge(std::size_t steps) {
  work_ += static_cast<std::int64_t>(steps);
  ticker_.tick(static_cast<std::int64_t>(steps));
}

bool Minimality::check(const Engine& engine, std::vector<Lit>& conflict) {
  for (const Component& component : components_) {
    charge(component.rules.size());
    const auto is_suspect = [&](const Rule& rule) { return supports_several(engine, rule); };
    if (std::ranges::none_of(component.rules, is_suspect) || !find_set(engine, component)) continue;
    explain_set(engine, component, conflict);
    assert(std::ranges::all_of(conflict, [&](Lit lit) { return engine.is_false(lit); }));
    return false;
  }
  return true;
}

/// Leaves the set, if there is one, in `in_set_`.
bool Minimality::find_set(const Engine& engine, const Component& component) {
  Engine checker(*budget_);
  clause_.clear();
  for (const Member& atom : component.atoms) {
    clause_.push_back(picks_[atom.node] = engine.is_true(atom.lit) ? checker.add_variable() : Lit::falsity);
  }
  checker.add_clause(clause_);
  for (const Rule& rule : component.rules) {
    if (engine.is_true(rule.body)) forbid_support(engine, rule, checker);
  }
  const bool found = checker.solve() == Verdict::satisfiable;
  charge(static_cast<std::size_t>(checker.work()));
  for (const Member& atom : component.atoms) in_set_[atom.node] = found && checker.is_true(picks_[atom.node]);
  return found;
}

/// Requires that the rule, whose body is true, does not support the set from outside.
void Minimality::forbid_support(const Engine& engine, const Rule& rule, Engine& checker) {
  if (rule.bound != 0) {
    assert(rule.heads.size() == 1);
    Sum kept;
    for (const Unfounded::Input& input : rule.inputs) {
      if (!engine.is_true(input.lit)) continue;
      const Lit stays = input.node == Unfounded::none ? Lit::truth : ~picks_[input.node];
      kept.terms.push_back({stays, std::min(input.weight, rule.bound)});
    }
    checker.add_at_most(std::move(kept), rule.bound - 1, picks_[rule.heads.front().node]);
    return;
  }
  clause_.clear();
  for (const Member& head : rule.heads) {
    if (engine.is_true(head.lit)) clause_.push_back(~picks_[head.node]);
  }
  if (clause_.empty()) return;  // a choice that was not taken
  for (const Unfounded::Input& input : rule.inputs) clause_.push_back(picks_[input.node]);
  checker.add_clause(clause_);
}

/// Whether the rule cannot fire without an atom of the set, whatever else holds.
bool Minimality::depends_on_set(const Rule& rule) const {
  const auto in_set = [&](const Unfounded::Input& input) {
    return input.node != Unfounded::none && in_set_[input.node];
  };
  if (rule.bound == 0) return std::ranges::any_of(rule.inputs, in_set);
  Weight outside = 0;
  for (const Unfounded::Input& input : rule.inputs) {
    if (!in_set(input)) outside += std::min(input.weight, rule.bound);
  }
  return outside < rule.bound;
}

/// The earliest atom of the set must be false, or one of the rules must come to support the set.
void Minimality::explain_set(const Engine& engine, const Component& component,
                             std::vector<Lit>& conflict) const {
  const auto in_set = [&](const Member& atom) { return in_set_[atom.node]; };
  const auto level = [&](const Member& atom) {
    return in_set(atom) ? engine.level_of(atom.lit) : UINT32_MAX;
  };
  conflict = {~std::ranges::min(component.atoms, {}, level).lit};
  for (const Rule& rule : component.rules) {
    if (std::ranges::none_of(rule.heads, in_set) || depends_on_set(rule)) continue;
    if (engine.is_false(rule.body)) {
      conflict.push_back(rule.body);
    } else if (rule.bound != 0) {
      for (const Unfounded::Input& input : rule.inputs) {
        if (engine.is_false(input.lit)) conflict.push_back(input.lit);
      }
    } else {
      const auto other = std::ranges::find_if(
          rule.heads, [&](const Member& head) { return engine.is_true(head.lit) && !in_set(head); });
      assert(other != rule.heads.end());
      conflict.push_back(~other->lit);
    }
  }
}

}  // namespace surmise::solve
