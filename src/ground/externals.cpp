// Both conditions are judged by predicate, before any grounding.
#include "ground/externals.hpp"

#include <algorithm>
#include <vector>

#include "ground/schedule.hpp"

namespace surmise::ground {
namespace {

bool is_true_or_free(const Clause& clause) {
  return clause.external == syntax::External::holds || clause.external == syntax::External::free;
}

/// With `only_nonmonotone`, the positive atoms of the body itself do not count.
bool reads_marked(const Clause& clause, const std::vector<bool>& marked, bool only_nonmonotone = false) {
  bool found = false;
  for (const Goal& goal : clause.body.goals) {
    if (only_nonmonotone && goal.is_positive_atom()) continue;
    for_each_atom(goal, [&](const Goal& atom) { found = found || marked[atom.predicate]; });
  }
  return found;
}

/// Marks the predicates that depend on a choice, a disjunction, an external atom or a loop through negation.
std::vector<bool> undecided_predicates(const std::vector<const Clause*>& clauses, Predicate count,
                                       const base::Budget& budget) {
  std::vector<bool> undecided(count);
  for (const Component& component : schedule(clauses, count, budget)) {
    const auto mark_heads = [&](bool value) {
      for (const Predicate head : component.heads) undecided[head] = value;
    };
    const bool guesses = std::ranges::any_of(component.clauses, [&](const Clause* clause) {
      return clause->kind == RuleKind::choice || clause->disjunction ||
             clause->external != syntax::External::none || reads_marked(*clause, undecided);
    });
    mark_heads(true);
    const auto loops = [&](const Clause* clause) { return reads_marked(*clause, undecided, true); };
    mark_heads(guesses || std::ranges::any_of(component.clauses, loops));
  }
  return undecided;
}

}  // namespace

bool has_externals(std::span<const Clause> clauses) {
  return std::ranges::any_of(clauses, is_true_or_free);
}

void check_externals(std::span<const Clause> clauses, std::span<const Clause> added,
                     Predicate predicate_count, const base::Budget& budget) {
  std::vector<const Clause*> all;
  std::vector<bool> derived(predicate_count);
  for (const std::span<const Clause> list : {clauses, added}) {
    for (const Clause& clause : list) {
      all.push_back(&clause);
      if (clause.kind != RuleKind::constraint && clause.external == syntax::External::none)
        derived[clause.head] = true;
    }
  }
  const std::vector<bool> undecided = undecided_predicates(all, predicate_count, budget);
  for (const Clause* clause : all) {
    if (!is_true_or_free(*clause)) continue;
    if (derived[clause->head]) {
      throw base::InputError(clause->location,
                             "[true] and [free] are not supported on an #external whose predicate a rule "
                             "derives too; write a fact or a choice in its place");
    }
    if (reads_marked(*clause, undecided)) {
      throw base::InputError(clause->location,
                             "[true] and [free] are not supported on an #external whose condition the facts "
                             "do not decide; write a rule or a choice in its place");
    }
  }
}

}  // namespace surmise::ground
