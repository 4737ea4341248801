// Lists the fitting answer sets of each ordered example, and pairs them.
#include "learn/preference/comparisons.hpp"

#include <algorithm>
#include <map>

#include "evaluate/judge.hpp"
#include "solve/solve.hpp"
#include "syntax/arithmetic.hpp"

namespace surmise::learn::preference {

Comparisons::Comparisons(const task::Task& task, const Control& control, const base::Runtime& runtime)
    : task_(task),
      control_(control),
      runtime_(runtime),
      catalog_(task),
      contexts_(task, conflict::SwitchedRules(task, false, runtime), &catalog_, control, runtime) {}

std::unique_ptr<Comparisons> Comparisons::make(const task::Task& task, const Control& control,
                                               const base::Runtime& runtime) {
  std::unique_ptr<Comparisons> made(new Comparisons(task, control, runtime));
  if (!made->add_pairs()) return nullptr;
  made->add_levels();
  return made;
}

/// Returns false if they are too many to be paired, or to be kept.
bool Comparisons::add_answer_sets(std::size_t example) {
  const conflict::GroundContext& context = contexts_.of(example);
  const ground::Program program = evaluate::fitting_program(context.grounding, task_.examples[example]);
  const std::size_t first = answer_sets_.size();
  return solve::enumerate(program, runtime_.budget, [&](const solve::Model& model) {
    std::vector<conflict::Truth> truths(program.atom_count, conflict::Truth::fails);
    for (std::size_t atom = 0; atom < truths.size(); ++atom) {
      if (model.atoms[atom]) truths[atom] = conflict::Truth::founded;
    }
    answer_sets_.push_back({&context, conflict::Bracket(std::move(truths))});
    const std::size_t count = answer_sets_.size() - first;
    return count * count <= control_.tuning().most_compared_pairs;
  });
}

bool Comparisons::add_pairs() {
  std::vector<std::size_t> examples;
  for (const task::Ordering& ordering : task_.orderings)
    examples.insert(examples.end(), {ordering.left, ordering.right});
  contexts_.prepare(examples);
  std::map<std::size_t, std::pair<std::uint32_t, std::uint32_t>> ranges;
  for (const std::size_t example : examples) {
    if (ranges.contains(example)) continue;
    const std::size_t first = answer_sets_.size();
    if (!add_answer_sets(example)) return false;
    ranges[example] = {first, answer_sets_.size()};
  }
  for (std::uint32_t index = 0; index < task_.orderings.size(); ++index) {
    const task::Ordering& ordering = task_.orderings[index];
    const auto is_right = [&](int difference) { return syntax::holds(ordering.relation, difference <=> 0); };
    for (std::uint32_t left = ranges[ordering.left].first; left < ranges[ordering.left].second; ++left) {
      for (std::uint32_t right = ranges[ordering.right].first; right < ranges[ordering.right].second; ++right)
        pairs_.push_back({left, right, index, {is_right(-1), is_right(0), is_right(1)}});
    }
    if (pairs_.size() > control_.tuning().most_compared_pairs) return false;
  }
  return true;
}

/// `costs` has a number for each answer set.
Differences Comparisons::differences_of(const std::vector<ground::Weight>& costs) const {
  Differences differences(pairs_.size());
  std::ranges::transform(pairs_, differences.begin(),
                         [&](const Pair& pair) { return costs[pair.left] - costs[pair.right]; });
  return differences;
}

void Comparisons::add_levels() {
  std::map<std::int32_t, std::vector<ground::Weight>, std::greater<>> costs;
  const auto costs_at = [&](std::int32_t priority) -> std::vector<ground::Weight>& {
    if (!costs.contains(priority))
      runtime_.budget.expect((answer_sets_.size() + pairs_.size()) * sizeof(ground::Weight));
    return costs.try_emplace(priority, answer_sets_.size()).first->second;
  };
  for (const task::Mode& head : task_.bias.heads) costs_at(head.weak.level);
  for (std::size_t index = 0; index < answer_sets_.size(); ++index) {
    const AnswerSet& answer_set = answer_sets_[index];
    for (const ground::Cost& cost : answer_set.context->grounding.program().costs) {
      if (answer_set.atoms.of(cost.literal) != conflict::Truth::fails)
        costs_at(cost.priority)[index] += cost.weight;
    }
  }
  for (const auto& entry : costs) {
    const bool is_learned = std::ranges::any_of(
        task_.bias.heads, [&](const task::Mode& head) { return head.weak.level == entry.first; });
    levels_.push_back({entry.first, is_learned, differences_of(entry.second)});
    has_given_costs_ = has_given_costs_ || std::ranges::count(levels_.back().given, 0) != std::ssize(pairs_);
  }
}

space::CostedRule Comparisons::rule_at(const WeakColumn& column, std::size_t level) const {
  space::CostedRule costed = column.costed;
  const std::vector<task::Mode>& heads = task_.bias.heads;
  const task::Mode& own = heads[costed.rule.head.mode];
  const auto same = std::ranges::find_if(heads, [&](const task::Mode& head) {
    return head.weak.level == levels_[level].priority && head.weak.weight == own.weak.weight &&
           std::ranges::equal(head.slots, own.slots, {}, &task::Slot::type, &task::Slot::type);
  });
  costed.rule.head.mode = static_cast<std::uint32_t>(same - heads.begin());
  return costed;
}

}  // namespace surmise::learn::preference
