// Compares each answer set with each example of its context, atom by atom.
#include "learn/property/oracle.hpp"

#include <algorithm>
#include <functional>
#include <map>

#include "ground/grounder.hpp"
#include "learn/property/brute_force.hpp"
#include "learn/property/searches.hpp"
#include "solve/solve.hpp"
#include "support/runtime.hpp"
#include "syntax/arithmetic.hpp"
#include "syntax/parse.hpp"

namespace surmise::test {
namespace {

using Atoms = std::set<syntax::Symbol>;

/// By level, the highest first.
using Costs = std::map<std::int32_t, ground::Weight, std::greater<>>;

std::strong_ordering compare_costs(Costs left, const Costs& right) {
  for (const auto& [level, cost] : right) left[level] -= cost;
  for (const auto& [level, difference] : left) {
    if (difference != 0) return difference <=> 0;
  }
  return std::strong_ordering::equal;
}

constexpr int most_answer_sets = 20'000;

void for_each_answer_set(const task::Task& task, const syntax::Program& context, const std::string& rules,
                         const std::function<bool(Atoms, Costs)>& visit) {
  const OwnRuntime own;
  const syntax::Program parsed =
      syntax::parse_text({*task.symbols, *task.sources, own.budget}, "rules", rules);
  const ground::Grounding grounding = ground::ground(
      *task.symbols, std::array{&task.background, &context, &parsed}, own.runtime, ground::Overflow::wrap);
  ground::Program program = grounding.program();
  program.costs.clear();
  solve::enumerate(program, own.budget, [&](const solve::Model& model) {
    Atoms atoms;
    for (const syntax::Signature predicate : grounding.predicates()) {
      for (const syntax::Symbol fact : grounding.facts(predicate)) atoms.insert(fact);
      for (const ground::Atom atom : grounding.open_atoms(predicate)) {
        if (model.holds(ground::Literal(atom))) atoms.insert(grounding.symbol(atom));
      }
    }
    Costs costs;
    for (const ground::Cost& cost : grounding.program().costs)
      costs[cost.priority] += model.holds(cost.literal) ? cost.weight : 0;
    return visit(std::move(atoms), std::move(costs));
  });
}

/// The penalty of the wrong atoms, or `no_score` if the answer set does not fit the example.
Score misfit(const syntax::Symbols& symbols, const task::Example& example, const Atoms& atoms) {
  Score sum = 0;
  const auto pay = [&](Score penalty) {
    sum = penalty == task::hard || sum == no_score ? no_score : sum + penalty;
  };
  for (const task::Observation& seen : example.observations) {
    if (atoms.contains(seen.atom) != seen.holds) pay(seen.penalty);
  }
  for (const syntax::Signature closed : example.closed) {
    for (const syntax::Symbol atom : atoms) {
      const bool is_listed = std::ranges::count(example.observations, atom, &task::Observation::atom) != 0;
      if (symbols.signature(atom) == closed && !is_listed) pay(example.unlisted_penalty);
    }
  }
  return sum;
}

}  // namespace

bool is_met_by_definition(const task::Task& task, const task::Ordering& ordering, const std::string& rules) {
  const auto costs_of = [&](std::size_t index) {
    const task::Example& example = task.examples[index];
    std::set<Costs> all;
    for_each_answer_set(task, task.contexts[static_cast<std::size_t>(example.context)], rules,
                        [&](const Atoms& atoms, Costs costs) {
                          if (misfit(*task.symbols, example, atoms) != no_score) all.insert(std::move(costs));
                          return true;
                        });
    return all;
  };
  const std::set<Costs> right = costs_of(ordering.right);
  for (const Costs& one : costs_of(ordering.left)) {
    for (const Costs& other : right) {
      if (syntax::holds(ordering.relation, compare_costs(one, other)) == ordering.is_brave)
        return ordering.is_brave;
    }
  }
  return !ordering.is_brave;
}

std::vector<Atoms> answer_sets(const task::Task& task, const syntax::Program& context,
                               const std::string& rules, std::size_t most) {
  std::vector<Atoms> found;
  for_each_answer_set(task, context, rules, [&](Atoms atoms, const Costs& /*costs*/) {
    found.push_back(std::move(atoms));
    return found.size() < most;
  });
  return found;
}

std::optional<Score> true_score(const task::Task& task, const evaluate::Hypothesis& hypothesis) {
  Score score = cost_of(hypothesis);
  if (score > task.bias.max_cost.value_or(score)) return no_score;
  const std::optional<Score> final_cost = final_cost_of(task, hypothesis);
  if (!final_cost) return no_score;
  score += *final_cost;
  for (const task::Ordering& ordering : task.orderings) {
    if (is_met_by_definition(task, ordering, text_of(hypothesis))) continue;
    if (ordering.penalty == task::hard) return no_score;
    score += ordering.penalty;
  }
  for (std::size_t context = 0; context < task.contexts.size(); ++context) {
    std::vector<std::pair<const task::Example*, Score>> best;
    for (const task::Example& example : task.examples) {
      if (static_cast<std::size_t>(example.context) == context) best.emplace_back(&example, no_score);
    }
    if (best.empty()) continue;
    int seen = 0;
    for_each_answer_set(
        task, task.contexts[context], text_of(hypothesis), [&](const Atoms& atoms, const Costs& /*costs*/) {
          for (auto& [example, least] : best) least = std::min(least, misfit(*task.symbols, *example, atoms));
          return ++seen <= most_answer_sets &&
                 std::ranges::any_of(best, [](const auto& entry) { return entry.second != 0; });
        });
    if (seen > most_answer_sets) return std::nullopt;
    for (const auto& [example, least] : best) {
      const bool fails = (least != no_score) != example->positive;
      if (fails && example->penalty == task::hard) return no_score;
      score += fails ? example->penalty : example->positive ? least : 0;
    }
  }
  return score;
}

}  // namespace surmise::test
